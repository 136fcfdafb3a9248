#import "../experiments.typ": *

#plot("mse_vs_intergroup_tau_all")[
  MSE against the tau between, for every pair of taus within (the paper's Figure 14). Gaussian.
  #setting("taus")
]

// Experiments that were added to the config.
#for path in facts("index").filter(path => path.starts-with("figures/experiment_")) {
  let name = path.slice("figures/experiment_".len(), -".pdf".len())
  plot("experiment_" + name)[The experiment #raw(name), model #raw(design(name).model). #setting(name)]
  for entry in design(name).left_out [- #in-words(entry.cell): #entry.reason]
}
