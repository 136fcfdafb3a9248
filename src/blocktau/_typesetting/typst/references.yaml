paper:
  type: article
  title: "{Fast estimation of Kendall's Tau and conditional Kendall's Tau matrices under structural assumptions}"
  author: ["van der Spek, Rutger", "Derumigny, Alexis"]
  date: 2025
  serial-number: {doi: "10.1515/demo-2025-0012"}
  page-range: 20250012
  parent: {type: periodical, title: Dependence Modeling, volume: 13, issue: 1}
kupiec:
  type: article
  title: Techniques for verifying the accuracy of risk measurement models
  author: "Kupiec, Paul H."
  date: 1995
  parent: {type: periodical, title: Journal of Derivatives, volume: 3}
christoffersen:
  type: article
  title: Evaluating interval forecasts
  author: "Christoffersen, Peter F."
  date: 1998
  parent: {type: periodical, title: International Economic Review, volume: 39}
frey:
  type: article
  title: "{Estimation of tail-related risk measures for heteroscedastic financial time series: an extreme value approach}"
  author: ["McNeil, Alexander J.", "Frey, Rüdiger"]
  date: 2000
  parent: {type: periodical, title: Journal of Empirical Finance, volume: 7}
diebold:
  type: article
  title: Comparing predictive accuracy
  author: ["Diebold, Francis X.", "Mariano, Roberto S."]
  date: 1995
  parent: {type: periodical, title: Journal of Business and Economic Statistics, volume: 13}
gjr:
  type: article
  title: On the relation between the expected value and the volatility of the nominal excess return on stocks
  author: ["Glosten, Lawrence R.", "Jagannathan, Ravi", "Runkle, David E."]
  date: 1993
  parent: {type: periodical, title: Journal of Finance, volume: 48}
