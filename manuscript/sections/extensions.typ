#import "/shared/layout.typ": *
#import "../claims.typ": *
#import "../experiments.typ": *
#import "../figures.typ": drawn

== Which cheap estimator is best? <shuffling>
The paper's first open problem asks which estimator has the least variance. If the groups are not exchangeable, the answer depends on the order of the columns, since that order decides
which pairs row and diag use. We therefore _shuffle_: we put each group's columns into a uniformly random order, once, independently of the data and of the other group.
The variance then includes this randomness, as it does for random pairs. For exchangeable groups, shuffling changes no estimator's distribution.

After shuffling, the covariance of two sample taus of the block depends only on which columns they share. Call it $c_2$ if they share both, $c_r$ if they share only the column of the first group,
$c_c$ if only that of the second, and $c_0$ if neither. This is the covariance structure of a two-way model with random effects @cornfield.

#block(inset: (x: 1em))[
  *Proposition.* Let $2 <= N <= b_1 <= b_2$, and let each cheap estimator use the same number $N$ of pairs. For every copula and every $n$, after shuffling:

  #set enum(numbering: "(a)")
  + The variance of each cheap estimator lies between those of block and naive.
  + $"Var"("diag") - "Var"("row") <= (N - 1) (c_2 - c_c) \/ (N (b_2 - 1))$.
  + If the groups are exchangeable, and remain so when the second group is extended to any size, then $"Var"("diag") <= "Var"("row")$.
    If the same holds for the first group too, then no choice of $N$ pairs has less variance than diag.
]

_Proof._ (a) Each of an estimator's pairs is uniformly distributed over the block, so its sample tau has naive's variance $c_2$, and a mean of such terms has at most that variance. For the same reason, the estimator's
expectation given the data is block. By the theorem of Rao and Blackwell, block has at most its variance.

(b) Row has the variance $(c_2 + (N - 1) c_r) \/ N$, and diag has $(c_2 + (N - 1) c_0) \/ N$. Let $R_a$ be the mean of
$hat(tau)_(a b)$ over $m$ columns $b$ of the second group. For two columns $a$ and $a'$ of the first,

$ 0 <= 1/2 "Var"(R_a - R_(a')) = (c_2 - c_c) / m + (m - 1) / m (c_r - c_0). $ <row-effect>

With $m = b_2$, this gives $c_0 - c_r <= (c_2 - c_c) \/ (b_2 - 1)$, and the bound follows.

(c) The four covariances do not change as the second group is extended, so @row-effect holds for every $m$. Letting $m$ grow gives $c_r >= c_0$.
If the first group can be extended too, then likewise $c_c >= c_0$. Any two
different pairs then have a covariance of at least $c_0$, and any two pairs of diag have exactly $c_0$. #h(1fr) $square$

By (b), diag's variance exceeds row's by at most $2 \/ (b_2 - 1)$ times naive's, if both are shuffled. For a small second group this bound is weak, and with negative taus within the groups diag can then be far worse than row or random.
As $N$ and the groups grow, the variances of block, random and the shuffled diag all approach $c_0$, and that of the shuffled row approaches $c_r$. None of these values depends on $N$.
Parts (a) and (b) also hold for the conditional estimators, and so does (c) if permuting a group leaves its joint distribution with the other group and the covariate unchanged.
For large groups, our advice is therefore to shuffle, and then take the diagonal. The library offers this as `shuffled_diag`. Like random, it is asymptotically normal given the order that was drawn.

The condition of equal $N$ matters. If all columns in groups of 2 and 50 are independent of each other, diag has the variance $c_2 \/ 2$, and a whole row has $c_2 \/ 50$.

#let shuffled = rows-of("tables/shuffling")
#let models = column(shuffled, "model").dedup()
#let shown = column(shuffled, "estimator").dedup().sorted(key: name => name != "naive")
@shuffling-table checks (a) and (b) in #models.len() models with a constant block. In the first two, most columns of the second group form a _clique_, which means that they have a higher tau with each other than with the rest.
The two differ only in the order of the columns, and that order decides whether the unshuffled diag beats block. In the third, the taus within the second group are negative, so it cannot be extended, and row beats diag.
The fourth is the example of #marks("variances.beats_one_pair"), and @linked describes the fifth.

#figure(
  ruled(
    ("Model", $b_1, b_2$, ..shown.map(name => name.replace(" ", "\n")), [Bound\ in (b)]),
    models.map(model => {
      let rows = where(shuffled, model: model)
      (
        model, rows.first().b1 + ", " + rows.first().b2,
        ..shown.map(name => fixed(where(rows, estimator: name).first().exact, 3)), fixed(rows.first().bound, 3),
      )
    }),
    size: 9pt,
  ),
  caption: [
    Exact variances multiplied by $n$, for $n$ = #shuffled.first().n and $N = b_1$. Naive's is the mean over all pairs. No simulated variance is more than
    #fixed(calc.max(..shuffled.map(row => calc.abs(float(row.gap) / float(row.gap_se)))), 1) standard errors from these.
  ],
) <shuffling-table>

#let effects = rows-of("tables/row_effect")
#let gaussian = where(effects, copula: "Gaussian")
#let negative(rows) = rows.filter(row => calc.min(float(row.finite), float(row.limit)) < -1e-9)
#let sampled = effects.filter(row => row.copula != "Gaussian")
#let least-z = calc.min(..sampled.map(row => float(row.limit) / float(row.limit_se)))
To check (c), we computed the sign of $c_r - c_0$ in exchangeable models, at
$n$ = #facts("provenance").config.theory.map.n and in the limit. It is negative in
#negative(where(gaussian, can_grow: "True")).len() of the #where(gaussian, can_grow: "True").len() Gaussian settings in which the second group can be extended, and in
#negative(where(gaussian, can_grow: "False")).len() of the #where(gaussian, can_grow: "False").len() in which it cannot. In
#sampled.len() Student and nested Gumbel copulas, its estimate in the limit is always at least #fixed(least-z, 1) standard errors above zero.
The paper says that diag is the best cheap estimator in most examples, and @best_estimator_map shows, for a selection of our settings, where it is not. #said("variances.diag_is_preferable")

#let uneven = where(rows-of("tables/uneven_groups"), scope: "finite")
Block gives every pair the same weight, so it counts the information in a clique many times (@uneven_groups).
#if "block" in uneven.first() {
  let gain(row) = 1 - float(row.at("best weights")) / float(row.block)
  let median(values) = values.sorted().at(calc.quo(values.len(), 2))
  let random = where(uneven, family: "random")
  let beaten = random.filter(row => ("row", "diag", "random").any(name => float(row.at(name, default: "inf")) < float(row.block)))
  [
    If the covariance matrix $Gamma$ of the pairs' sample taus were known, the best weights would be in proportion to $Gamma^(-1) bold(1)$.
    With a clique they would lower block's variance by up to #percent(calc.max(..where(uneven, family: "clique").map(gain)), digits: 0),
    and in models with random loadings by #percent(median(random.map(gain)), digits: 0) in the median. An unshuffled cheap estimator beats block in
    #beaten.len() of those #random.len() models. These gains are upper bounds, since $Gamma$ would have to be estimated.
  ]
}

#drawn("uneven_groups")[
  Variance divided by block's. On the left, the last columns of the second group form a clique, which row and diag mostly miss.
  #setting("uneven_groups") On the right are exact values for #where(uneven, family: "random").len() models with random loadings on two factors.
]

== A model that is not elliptical <linked>
#let linked = facts("facts/linked_groups")
The second open problem asks for an explicit model with a constant block whose copula is not elliptical. Draw two hidden variables $(V_1, V_2)$ from any copula $C$.
Given them, draw the two groups independently. Let every column of group $k$ have the same conditional distribution function $L_k (dot | V_k)$, and join the group's columns by any copula. Then each pair of columns from different groups has the distribution function

$ integral L_1 (x | v_1) L_2 (y | v_2) dif C(v_1, v_2), $

which is the same for all pairs. So the block is constant, although the groups need not be exchangeable.

The model "Clayton links" of @shuffling-table takes Clayton copulas for $C$ and for each column with its hidden variable. In #whole(linked.n) draws, its taus between the groups are
#span(linked.between, x => fixed(x, 3)), while those within run from #span(linked.within, x => fixed(x, 2)). Two columns from different groups are both in their lowest #percent(linked.tail, digits: 0) with probability
#fixed(linked.lower, 3), and both in their highest with probability #fixed(linked.upper, 3). For an elliptical copula these would be equal.

#let gumbel = rows-of("checks/nested_gumbel")
#let last = where(gumbel, block_size: gumbel.last().block_size).sorted(key: row => float(row.mse))
If exchangeable groups suffice, a nested Gumbel copula @mcneil is simpler. It requires $0 <= tau_12 <= min(tau_11, tau_22)$.
With groups of #last.first().block_size, the estimators' errors as multiples of the least are
#listed(last.map(row => fixed(float(row.mse) / float(last.first().mse), 2) + " for " + row.estimator)) (@mse_nested_gumbel).
