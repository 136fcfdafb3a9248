#import "../claims.typ": *
#import "../markets.typ": on-papers-stocks

#if not on-papers-stocks [
  The paper's claims below are about its own stocks, which ours cannot confirm or refute.
  @markets asks whether they carry over.
]

#findings(..column(where(claims, area: "Risk study"), "id").filter(id => {
  id not in ("risk.tail_function", "risk.silverman", "risk.tables_agree")
}))
