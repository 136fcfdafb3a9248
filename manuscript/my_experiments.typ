// A short report on the experiments that a config adds.
#import "/shared/layout.typ": long, notice, paper, ruled
#import "experiments.typ": *

#let made = facts(sys.inputs.provenance)
#let (most-rows, most-on-a-page) = (60, 20)

#show: paper.with(title: "A simulation study", subtitle: [Estimators compared on shared samples])

#if made.config.replication_cap != none {
  notice[*This is a quick run,* with at most #whole(made.config.replication_cap) replications of each cell.]
}

A _cell_ is one combination of an experiment's settings. In each replication of a cell, the model draws one sample,
and every estimator is applied to that same sample. An estimate's _error_ is the estimate minus
the target. The _bias_ is the mean error, and the _MSE_ is the mean squared error. Values that are undefined (NaN) are
counted, and left out of all means. Numbers in round brackets are Monte Carlo standard errors.
In the figures, markers are simulated values, and bands or bars are their 95% Monte Carlo intervals.

#let with-error(row, key) = if row.at(key) == "" { "–" } else if row.at(key) == "inf" { "∞" } else {
  let error = float(row.at(key + "_se"))
  let digits = if error > 1e-12 { calc.clamp(1 - calc.floor(calc.log(error)), 0, 10) } else { 4 }
  fixed(row.at(key), digits) + " (" + fixed(error, digits) + ")"
}

#let ratio(contrast) = if contrast == none or contrast.log_mse_ratio_se == "" or "inf" in contrast.log_mse_ratio { "" } else {
  let (centre, error) = (contrast.log_mse_ratio, contrast.log_mse_ratio_se).map(float)
  let (value, low, high) = (0, -1.96, 1.96).map(z => significant(calc.exp(centre + z * error), 3))
  value + " [" + low + ", " + high + "]"
}

#let whole-rows(path) = rows-of(path).filter(row => row.scope != "point")

#let warnings(name) = list(..design(name).warnings.pairs().map(((estimator, first)) => {
  let rows = where(whole-rows("summaries/" + name), estimator: estimator)
  let (warned, all) = ("warned", "replications").map(key => numbers(rows, key).sum())
  [#raw(estimator) gave a warning in #whole(warned) of #whole(all) samples. The first was: #raw(first)]
}))

#let describe(name, about) = {
  let found = design(name)
  let function(named) = [#raw(named)#if about.at(named) == "" [.] else [: #about.at(named)]]
  let agreement = where(rows-of("tables/my_agreement"), experiment: name)
  let target = if found.target != none { found.target } else { found.true_tau }
  let shown-target = if type(target) == str and target in about { function(target) } else if type(target) == array [
    The numbers given in the config.
  ] else if type(target) == str and target in rows-of("summaries/" + name).first() [
    The setting #raw(target).
  ] else if target != none [#raw(as-text(target)).] else if found.theory == "general" [
    The mean of the true taus of the pairs that an estimator averages.
  ] else if "tau12" in rows-of("summaries/" + name).first() [The setting `tau12`.] else [There is none.]
  let estimator(named) = if named == "naive" and found.compares_matrices [`naive`: The sample tau of each pair, without averaging.] else { function(named) }
  let entries = (
    ([Model], function(found.model)),
    ([Estimators], list(..found.estimators.map(estimator))),
    ([Target], shown-target + if found.compares_matrices [
      It is a matrix, and each measure is a mean over the entries off the diagonal. Biases of opposite signs cancel in that mean, but not in the MSE.
      A shipped estimator averages only the blocks between the groups.
    ]),
    ([Cells], {
      if found.settings.len() > 0 [All have #in-words(found.settings). ]
      for (key, values) in found.grid [The grid has #in-words(((key): values)). ]
      if found.cases != ((:),) [The cases are #found.cases.map(in-words).join("; "). ]
      [That makes #counted(found.cells, "cell"), of #whole(found.replications) replications each.]
      for entry in found.left_out [ The cell #in-words(entry.cell) is left out: #entry.reason]
    }),
    ..if found.at != none { (([Covariate], [Tau is estimated at $z$ = #listed(found.at). The table gives means over these points, in which biases of opposite signs cancel.]),) },
    ..if found.level != none and found.estimators.any(named => ":" not in named) { (([Intervals], [
      Those of the shipped estimators are the library's own. Unless the setting `hac_lags` is 0, they allow for dependent rows, which makes them slightly longer.
    ]),) },
    ..if found.warnings.len() > 0 { (([Warnings], warnings(name)),) },
    ([Theory], if agreement == () [No exact variance is known, so the lines of the figures only join the simulated values.] else [
      The exact variance is known in #counted(agreement.first().comparisons, "case"), and the simulated one is at most
      #fixed(agreement.first().largest_variance_z, 1) standard errors from it. The file #raw("checks/" + name + ".csv") has the values.
      Where the true tau is known too, the lines in the figures of the MSE and the bias show the exact values, and an estimator that has none has no line.
    ]),
  )
  terms(..entries.map(entry => terms.item(..entry)))
}

// A table of the summary's first rows. `cells` gives the entries of a row that follow its labels.
#let summary-table(name, header, cells, caption) = {
  let rows = whole-rows("summaries/" + name)
  let keys = rows.first().keys()
  let varied = keys.slice(0, keys.position(key => key == "estimator")).filter(key => column(rows, key).dedup().len() > 1)
  let body = rows.enumerate().slice(0, calc.min(rows.len(), most-rows)).map(((place, row)) => (
    ..varied.map(key => row.at(key)), row.estimator, ..cells(place, row),
  ))
  let whole-table = figure(ruled((..varied, "Estimator", ..header), body, labels: varied.len() + 1, size: 8pt), caption: [
    #caption
    #if rows.len() > most-rows [These are the first #most-rows of #whole(rows.len()) rows.]
    All rows are in #raw("summaries/" + name + ".csv").
  ])
  if body.len() > most-on-a-page { long(whole-table) } else { whole-table }
}

#let errors-table(name) = {
  let rows = whole-rows("summaries/" + name)
  let (first, count) = (rows.first().estimator, design(name).estimators.len())
  // The contrasts come in the summary's order, without the rows of the first estimator.
  let contrasts = if count > 1 { where(whole-rows("summaries/contrasts/" + name), versus: first) }
  let contrast(place, row) = if row.estimator != first { contrasts.at(place - calc.quo(place, count) - 1) }
  let has-warned = "warned" in rows.first() and design(name).warnings.len() > 0
  summary-table(
    name,
    ("Bias", "Variance", "MSE", ..if count > 1 { ("MSE ratio",) }, "Undefined", ..if has-warned { ("Warned",) }),
    (place, row) => (
      ..("bias", "variance", "mse").map(key => with-error(row, key)), ..if count > 1 { (ratio(contrast(place, row)),) },
      whole(row.undefined), ..if has-warned { (whole(row.warned),) },
    ),
    [
      The errors of the estimates in #raw(name). #if count > 1 [The ratio is an estimator's MSE divided by that of #raw(first), with a 95% interval
      that allows for their sharing the samples.]
      #if has-warned ["Warned" counts the replications in which the estimator gave a warning.]
      #if rows.any(row => float(row.undefined) > 0) [
        Each MSE leaves out the estimator's own undefined estimates, so where there are any, two estimators are judged on different samples.
        #if design(name).at != none [The undefined estimates are counted over all the points together.]
      ]
    ],
  )
}

#let title(measure) = if measure.starts-with("mean_") { "Mean of " + measure.slice("mean_".len()) } else { upper(measure.first()) + measure.slice(1) }

#let means-table(name, measures, caption) = {
  let lacking(row) = calc.max(0, ..measures.filter(key => row.at(key) != "").map(key => float(row.at("undefined_" + key))))
  summary-table(
    name,
    (..measures.map(title), "Undefined"),
    (_, row) => (
      ..measures.map(key => with-error(row, key)),
      if measures.all(key => row.at(key) == "") { "–" } else { whole(lacking(row)) },
    ),
    [#caption A dash means that the estimator gives no such value. "Undefined" is the largest number of values that one of the other columns leaves out.],
  )
}

#let tests(name) = {
  let with-rate = whole-rows("summaries/" + name).filter(row => row.at("rejection", default: "") != "")
  let (by-pvalue, alpha) = (design(name).with_pvalues, 1 - design(name).nominal_level)
  let by-interval = column(with-rate, "estimator").dedup().filter(label => label not in by-pvalue)
  let of(labels) = labels.map(raw).join(", ", last: " and ")
  if by-pvalue != () [For #of(by-pvalue) it is the share of the p-values that are at most #level(alpha). ]
  if by-interval != () [For #of(by-interval) it is the share of the intervals that exclude 0. ]
}

#let meaning(measure, name) = {
  let nominal = design(name).nominal_level
  (
    mse: [The MSE in #raw(name). Each panel has its own vertical axis, which is logarithmic unless an MSE is 0.],
    bias: [The bias in #raw(name).],
    coverage: [The coverage in #raw(name): the share of the #level(nominal) intervals that contain the target. The dashed grey line is that nominal level.],
    length: [The mean length of the #level(nominal) intervals in #raw(name).],
    rejection: [
      The rejection rate in #raw(name). #tests(name)The rate is the test's size where the null hypothesis holds, and its power elsewhere.
      The dashed grey line is the nominal level, #level(1 - nominal).
    ],
  ).at(measure, default: [The mean of #raw(measure.trim("mean_", at: start, repeat: false)) in #raw(name).])
}

#for (name, about) in made.config.descriptions {
  let (measures, rows) = (design(name).measures, whole-rows("summaries/" + name))
  let is-given(measure) = rows.any(row => row.at(measure) != "")
  heading[The experiment #raw(name)]
  describe(name, about)
  for (place, measure) in measures.enumerate().filter(((_, measure)) => is-given(measure)) {
    let drawing = image("/results/figures/measures_in_" + name + ".pdf", page: place + 1, width: 100%)
    figure(drawing, caption: meaning(measure, name))
  }
  if is-given("mse") or not measures.any(is-given) { errors-table(name) }
  let of-inference = measures.filter(measure => measure in ("coverage", "length", "rejection"))
  if of-inference != () {
    let nominal = design(name).nominal_level
    means-table(name, of-inference)[The #level(nominal) intervals and the #level(1 - nominal) tests in #raw(name).
      #if design(name).estimators.len() > 1 [The paired differences are in #raw("summaries/contrasts/" + name + ".csv").]]
  }
  for some in measures.filter(measure => measure.starts-with("mean_")).chunks(4) {
    means-table(name, some)[Further values that the estimators return in #raw(name).]
  }
}

#heading(numbering: none)[Provenance]
The seed is #made.config.seed. The file #raw(sys.inputs.provenance + ".json") gives the versions of the software, and the checksums of the results
and of the files that hold the model and the estimators.
#if made.replaced_names.len() > 0 [No installed font can print some names. They appear as numbers, which that file explains.]
