// Each correction, for the article and for the errata. Its example comes from the results.
#import "claims.typ": *

#let corrections = (
  "variances.variance_given_pairs": (
    title: [The random estimator given its pairs],
    printed: [$g^U = 1/(b_1 b_2) sum W g^*$; the factor $8/(b_1 b_2 n(n-1))$ in (v), and $16/N$ in its limit],
    right: [$g^U = 1/N sum W g^*$; the factors $(8 b_1 b_2)/(N^2 n(n-1))$ and $(16 b_1 b_2)/N^2$],
    why: [The estimator divides by $N$. In the limits, the squared chance of concordance must also become the average of $S$
      with the same weights $W$, or they can be negative. For large blocks, where pairs that share no column prevail, that gives
      $16/n ((b_1 b_2)/N)^2 (Q_(W,0) - S_(W,0))$, with the paper's weighted averages over such pairs.],
  ),
  "variances.random_first_term": (
    title: [The variance from drawing the pairs],
    printed: $"Var"[tau_(J_1, J_2)]$,
    right: $(b_1 b_2 - N)/(N (b_1 b_2 - 1)) "Var"[tau_(J_1, J_2)]$,
    why: [Here $(J_1, J_2)$ is a random pair. The term vanishes anyway if the block is constant.],
  ),
  "structure.proposition_1": (
    title: [When a two-block correlation matrix exists],
    printed: [positive definite if and only if $d_1 d_2 > b_1 b_2 rho_3^2$],
    right: [if and only if that holds and $d_1 > 0$],
    why: [Here $d_k = 1 + (b_k - 1) rho_k$, which shortens the printed inequality. It says that a $2 times 2$ determinant is positive, as it also is with two
      negative eigenvalues. This needs both groups' own matrices to be invalid.],
  ),
  "simulations.generators_exist": (
    title: [Two generators have no finite mass],
    printed: [$g(x) = x \/ (1 + x^3)$ and $g(x) = 1 \/ (1 + x^2)$],
    right: [the same, cut off at a stated radius],
    why: [Both fall as $x^(-2)$, so $integral r^(p-1) g(r^2) dif r$ diverges for every $p >= 4$. Sampling
      the radius on a finite grid would cut them off.],
  ),
  "variances.random_variance": (
    title: [The random estimator's second term],
    printed: $8/(b_1 b_2 n(n-1))$,
    right: $8/(N n(n-1))$,
    why: [Corollary 6 has it right.],
  ),
  "variances.row_kernel": (
    title: [The row estimator's kernel],
    printed: [the pairs $(1, j)$],
    right: [the pairs $(1, b_1 + j)$],
    why: none,
  ),
  "structure.geometric_mean": (
    title: [The bound by the geometric mean],
    printed: [the inequality holds as soon as $rho_1 rho_2 >= rho_3^2$],
    right: [as soon as that holds and $rho_1, rho_2 >= 0$],
    why: [The lines after it suggest that this was meant.],
  ),
  "conditional.scale_factor": (
    title: [The conditional limit law],
    printed: $integral K^2 \/ f(z)$,
    right: $(integral K^2 \/ f(z))^(1\/2)$,
    why: [The factor scales the variance, as Theorem 8 has it.],
  ),
  "risk.tail_function": (
    title: [The tail function $G$],
    printed: [$r^(n-2)$; the inner integral from $z$],
    right: [$r^(p-2)$; the inner integral from $z^2$],
    why: none,
  ),
  "risk.silverman": (
    title: [Silverman's rule],
    printed: $1.06 sqrt("Var" dot n^(1\/5))$,
    right: $1.06 sqrt("Var") dot n^(-1\/5)$,
    why: [Var is the variance of the values to be smoothed.],
  ),
  "risk.tables_agree": (
    title: [The VaRs at 10%],
    printed: [Table 2, naive and row at $h = 40$ and $h = 100$],
    right: [those two columns, exchanged],
    why: [Its Table 3 agrees with Table 1.],
  ),
  "variances.block_is_best": (
    title: [Block is not always best],
    printed: [given a covariate, block has "the best performance"],
    right: [so it has if the groups are exchangeable],
    why: [Theorem 8 carries the following example over to the conditional case.],
  ),
  "variances.equal_averages": (
    title: [The averages of $Q$],
    printed: [all are equal between exchangeable groups],
    right: [those with equally many shared columns are equal, if $tau_11 = tau_22$],
    why: [Were all equal, averaging would gain nothing.],
  ),
)

#let kinds = (error: "Errors", misprint: "Misprints", wording: "Matters of wording")

#let correction(claim) = block(breakable: false, above: 1.3em, below: 1.3em, {
  let known = corrections.at(claim.id, default: none)
  set par(justify: false)
  [*#if known == none { claim.claim } else { known.title }* (#place-of(claim)).]
  if known != none {
    v(-0.55em)
    grid(
      columns: (auto, 1fr, auto, 1fr),
      inset: (x: 3pt, y: 4pt),
      align: horizon,
      fill: (x, _) => if x < 2 { rgb("#fbeceb") } else { rgb("#e9f5ee") },
      emph[Printed], known.printed, emph[Right], known.right,
    )
    v(-0.55em)
    known.why
  }
  [ #claim.evidence]
})

#let all-corrections(depth) = for (kind, name) in kinds {
  let order = corrections.keys()
  let own = where(refuted, kind: kind).sorted(key: claim => {
    let place = order.position(id => id == claim.id)
    if place == none { order.len() } else { place }
  })
  if own != () {
    heading(depth: depth, numbering: none, name)
    own.map(correction).join()
  }
}

#let small-slips = [
  Four slips of notation are not counted. We read the elliptical density of Section 4.1 with $Sigma^(-1)$ for $Sigma$, and the grid
  $z_i = i \/ n$ of Section 4.2.1 as $i \/ 10$. In the definition of the random estimator we read $b_1 + j_2$ for $j_2$, and in that of
  the conditional tau we exchange the indices of observation and column.
]
