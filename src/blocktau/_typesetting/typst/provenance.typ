#import "/shared/layout.typ": *
#import "/shared/results.typ": *

#let run = facts(sys.inputs.provenance)
#set text(size: 9pt)
#set par(justify: false)
#grid(
  columns: (auto, 1fr),
  gutter: 7pt,
  [*Commit*], [#raw(run.commit) #if run.uncommitted_changes [with uncommitted changes]],
  ..if "seed" in run.config { ([*Seed*], str(run.config.seed)) },
  [*Config*], [SHA-256 #raw(run.config_sha256)],
  ..run.data.pairs().map(((name, digest)) => (strong(name), [SHA-256 #raw(digest)])).flatten(),
  [*Machine*], [#run.cpu, #run.instruction_set, #run.system],
  [*Versions*], run.versions.pairs().map(pair => pair.join(" ")).join(", "),
)
The file #raw(sys.inputs.provenance + ".json") beside this PDF holds the whole config.
