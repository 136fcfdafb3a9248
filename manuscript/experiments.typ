// An experiment's settings in words, taken from the design that was run.
#import "/shared/results.typ": *

#let design(name) = facts("summaries/designs/" + name)

// A user may add estimators to an experiment. What the text says of the paper's must not include those.
#let papers-rows(path) = rows-of(path).filter(row => row.estimator in ("naive", "block", "row", "diag", "random"))

#let symbols = (
  n: $n$, block_size: "block size", b1: $b_1$, b2: $b_2$, n_pairs: $N$, bandwidth: $h$,
  tau11: $tau_11$, tau22: $tau_22$, tau12: $tau_12$, omega: $omega$,
  clique: "columns in the clique",
)

// A formula of the config, such as 0.1*(cos(0.5*pi*omega*z)+1), as mathematics. That drops the signs
// of multiplication, which is safe only without a power, a quotient, or a number as a later factor.
#let formula(text) = {
  let others = text.replace(regex("cos|sin|exp|pi|omega|z"), "")
  let is-simple = others.match(regex("[^\d\s.+()*-]")) == none and text.match(regex("\*\s*[\d.*+-]")) == none
  if is-simple { eval(text.replace("*", " "), mode: "math") } else { raw(text) }
}

#let as-text(value) = if type(value) in (str, int, float) { str(value) } else { json.encode(value, pretty: false) }

#let in-words(settings) = settings.pairs().map(((key, value)) => {
  let is-curve = key == "tau12" and type(value) == str
  let shown = if type(value) == array { value.map(as-text).join(", ") } else if is-curve { formula(value) } else { as-text(value) }
  let words = [#symbols.at(key, default: key) = #shown]
  if type(value) == array and value.len() > 8 { words } else { box(words) }
}).join(", ")

#let setting(name) = {
  let found = design(name)
  if found.settings.len() > 0 [With #in-words(found.settings)\; ]
  [#whole(found.replications) replications.]
  if found.left_out != () [ We leave out #counted(found.left_out.len(), "setting") for which no distribution exists.]
}

#let timed(name) = {
  let rows = rows-of("timings/" + name)
  let constant = symbols.keys().filter(key => key in rows.first() and column(rows, key).dedup().len() == 1)
  let errors = rows.map(row => float(row.seconds_se) / float(row.seconds))
  [With #in-words(constant.map(key => (key, rows.first().at(key))).to-dict()). CPU time on one core of
    #rows.first().cpu (#rows.first().simd). A mean took #span(numbers(rows, "runs"), whole) runs, for
    a standard error of at most #percent(calc.max(..errors)). Grey bars span 5% to 95% of the runs.]
}
