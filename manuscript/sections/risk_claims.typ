#import "../claims.typ": *

#if facts("market/source").kind != "euronext" [
  The paper's claims below are about its own stocks. Ours cannot confirm or refute them, but show
  whether the pattern carries over.
]

#findings(..column(where(claims, area: "Risk study"), "id").filter(id => {
  id not in ("risk.tail_function", "risk.silverman", "risk.tables_agree")
}))
