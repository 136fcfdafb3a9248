// A short report on the experiments that a config adds.
#import "/shared/layout.typ": long, notice, paper, ruled
#import "experiments.typ": *

#let made = facts(sys.inputs.provenance)
#let most-rows = 60

#show: paper.with(title: "A simulation study", subtitle: [Estimators of Kendall's tau between two groups of variables])

#if made.config.replication_cap != none {
  notice[*This is a quick run,* with at most #whole(made.config.replication_cap) replications of each cell.]
}

A _cell_ is one combination of an experiment's settings. In each replication of a cell, the model draws one sample of $n$ rows
and two groups of columns, and every estimator is applied to that same sample. An estimate's _error_ is the estimate minus
the target. The _bias_ is the mean error, and the _MSE_ is the mean squared error. Estimates that are undefined (NaN) are
counted, and left out of these means. Numbers in round brackets are Monte Carlo standard errors.

#let with-error(row, key) = if row.at(key) == "" { "–" } else {
  let error = float(row.at(key + "_se"))
  let digits = if error > 1e-12 { calc.clamp(1 - calc.floor(calc.log(error)), 0, 10) } else { 4 }
  fixed(row.at(key), digits) + " (" + fixed(error, digits) + ")"
}

#let ratio(contrast) = if contrast == none or contrast.log_mse_ratio_se == "" or "inf" in contrast.log_mse_ratio { "" } else {
  let (centre, error) = (contrast.log_mse_ratio, contrast.log_mse_ratio_se).map(float)
  let (value, low, high) = (0, -1.96, 1.96).map(z => significant(calc.exp(centre + z * error), 3))
  value + " [" + low + ", " + high + "]"
}

#let describe(name, about) = {
  let found = design(name)
  let function(named) = [#raw(named.split("/").last())#if about.at(named) == "" [.] else [: #about.at(named)]]
  let agreement = where(rows-of("tables/my_agreement"), experiment: name)
  let target = if found.target != none { found.target } else { found.true_tau }
  let entries = (
    ([Model], function(found.model)),
    ([Estimators], list(..found.estimators.map(function))),
    ([Target], if target != none [#raw(as-text(target)).] else if found.theory == "general" [
      The mean of the true taus of the pairs that an estimator averages.
    ] else [The setting `tau12`.]),
    ([Cells], {
      if found.settings.len() > 0 [All have #in-words(found.settings). ]
      for (key, values) in found.grid [The grid has #in-words(((key): values)). ]
      if found.cases != ((:),) [The cases are #found.cases.map(in-words).join("; "). ]
      [That makes #counted(found.cells, "cell"), of #whole(found.replications) replications each.]
      for entry in found.left_out [ The cell #in-words(entry.cell) is left out: #entry.reason]
    }),
    ..if found.at != none { (([Covariate], [Tau is estimated at $z$ = #listed(found.at). The table gives means over these points, in which biases of opposite signs cancel.]),) },
    ([Theory], if agreement == () [No exact variance is known, so the lines of the figures only join the simulated values.] else [
      The exact variance is known in #counted(agreement.first().comparisons, "case"), and the simulated one is at most
      #fixed(agreement.first().largest_variance_z, 1) standard errors from it. The file #raw("checks/" + name + ".csv") has the values.
      Where the true tau is known too, the lines of the figures show the exact values, and an estimator that has none has no line.
    ]),
  )
  terms(..entries.map(entry => terms.item(..entry)))
}

#let results(name) = {
  let whole-rows(path) = rows-of(path).filter(row => row.scope != "point")
  let rows = whole-rows("summaries/" + name)
  let keys = rows.first().keys()
  let varied = keys.slice(0, keys.position(key => key == "estimator")).filter(key => column(rows, key).dedup().len() > 1)
  let first = rows.first().estimator
  let has-rivals = design(name).estimators.len() > 1
  // The contrasts come in the summary's order, without the rows of the first estimator.
  let contrasts = if has-rivals { where(whole-rows("summaries/contrasts/" + name), versus: first).rev() } else { () }
  let body = ()
  for row in rows.slice(0, calc.min(rows.len(), most-rows)) {
    let is-first = row.estimator == first
    let contrast = if is-first { none } else { contrasts.pop() }
    body.push((
      ..varied.map(key => row.at(key)), row.estimator,
      ..("bias", "variance", "mse").map(key => with-error(row, key)), ..if has-rivals { (ratio(contrast),) }, whole(row.undefined),
    ))
  }
  let header = (..varied, "Estimator", "Bias", "Variance", "MSE", ..if has-rivals { ("MSE ratio",) }, "Undefined")
  long(figure(ruled(header, body, labels: varied.len() + 1, size: 8pt), caption: [
    The results of #raw(name). #if has-rivals [The ratio is an estimator's MSE divided by that of #raw(first), with a 95% interval
    that allows for their sharing the samples.]
    #if rows.any(row => float(row.undefined) > 0) [
      Each MSE leaves out the estimator's own undefined estimates, so where there are any, two estimators are judged on different samples.
      #if design(name).at != none [The undefined estimates are counted over all the points together.]
    ]
    #if rows.len() > most-rows [These are the first #most-rows of #whole(rows.len()) rows.]
    All rows are in #raw("summaries/" + name + ".csv").
  ]))
}

#for (name, about) in made.config.descriptions {
  heading[The experiment #raw(name)]
  describe(name, about)
  plot("experiment_" + name)[The MSE in #raw(name). Markers are simulated values, and bands or bars are their 95% Monte Carlo intervals.]
  plot("bias_in_" + name)[The bias in #raw(name), drawn in the same way.]
  results(name)
}

#heading(numbering: none)[Provenance]
The seed is #made.config.seed. The file #raw(sys.inputs.provenance + ".json") gives the versions of the software, and the checksums of the results
and of the files that hold the model and the estimators.
