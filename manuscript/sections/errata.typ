#import "../corrections.typ": *

The #refuted.len() findings below are also in `errata.pdf`, for the authors. Every place named in this section is the paper's. The kernel $g^*$ is $s_a s_b$ for one pair of
columns, and $g^U$ that of the random estimator. An elliptical law in $p$ dimensions has a density in proportion to a _generator_ $g$ of the squared
radius $r^2$, and $G(s)$ is the chance that one coordinate exceeds $s$.

#set text(size: 10pt)
#all-corrections(2)
#small-slips
