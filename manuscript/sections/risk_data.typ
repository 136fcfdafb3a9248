#import "/shared/layout.typ": *
#import "/shared/results.typ": *
#import "../markets.typ": main
#import "../paper_items.typ": paper-figure

#let data-of(market) = [
  #let source = market.source
  #let windows = (market.facts)("windows")
  #let grouping = (market.facts)("groups")
  #let dates(name) = [#windows.at(name).first to #windows.at(name).last]
  #let n-groups = grouping.groups.values().dedup().len()

  #if source.kind == "panel" [
    #source.caveat
  ] else if source.kind == "euronext" [
    These are the paper's #source.listed Euronext stocks, as Yahoo gave their adjusted closes in the
    snapshot #source.snapshot. Of them, #source.failed.len() gave no prices, and are listed below. Their
    Yahoo symbols are model-labelled, not the paper's. *The paper drew its groups from 2007 to 2022,
    which holds its whole backtest,* so the averaged estimators have seen the future there. The groups
    that we find use the estimation window alone.
  ] else [
    The prices are those of #source.name, with #counted(source.listed, "asset").
  ]
  #if grouping.given != none [
    The study uses the #counted(n-groups, "group") given with the data.
  ] else [
    No groups were given, so the study finds #counted(n-groups, "group") in the estimation window.
  ]
  #raw("markets/" + market.name + "/tables/groups.csv") lists them.

  #let left-out = source.failed + grouping.left_out
  #if left-out.len() > 0 [
    Left out of these tables: #left-out.pairs().map(((asset, reason)) => [#asset (#reason)]).join("; ").
  ]

  #figure(
    ruled(
      ("Window", "Used for", "Dates", "Days"),
      (
        estimation: "tau, mean, standard deviation; in-sample test",
        generator: "the density generator",
        backtest: "out-of-sample test",
        heat_maps: "the heat maps; tau given volatility",
      ).pairs().map(((name, use)) => (
        name.replace("_", " "), use, dates(name), whole(windows.at(name).days),
      )),
      labels: 3,
    ),
    caption: [The windows of the paper's tables on #market.name.],
  )

  #if market.name == main.name {
    [@heat_maps shows the blocks of this market's tau matrix.]
    paper-figure(1)
  }
]
