// A figure of the study, with the rule and the script that draw it.
#import "/shared/results.typ": facts, plot

#let made-by(rule, ..scripts) = text(fill: luma(90))[Made by the rule #raw(rule) with #scripts.pos().map(raw).join(" and ").]

#let drawn(name, caption) = {
  let key = if name.starts-with("experiment_") { "experiment_" } else { name }
  plot(name)[#caption #made-by(..facts(sys.inputs.provenance).makers.at(key))]
}
