// A figure of the study, with the script that draws it.
#import "/shared/results.typ": plot

#let drawn(name, caption) = {
  let script = if name.starts-with("experiment_") { "any_experiment" } else { name }
  plot(name)[#caption #text(fill: luma(90))[Drawn by #raw("figures/" + script + ".py").]]
}
