/ Dynamic: Each asset's variance follows a mixture of GJR recursions @gjr, weighted by their
  likelihood so far. Kendall's tau $T$ of the standardised returns has a half-life of 60 days, and is
  averaged over each block between two groups @paper. With $e$ the amounts times the volatilities, the
  book's scale is $sqrt(e^top sin(pi T \/ 2) e)$. It is blended, by likelihood again, with the
  volatility of the book's own losses. The tail is that of up to 2,500 past losses over their scales.
  The contributions, stress tests and trades use the same taus, shrunk so that close pairs are kept.
  For one book, following the volatility matters far more than the averaging does.
/ Static: The elliptical model of van der Spek and Derumigny @paper, fitted each quarter to two years
  of log returns.
/ Historical: The losses of the last two years, as they were.
/ EWMA: A normal law, whose variance decays by 0.94 a day.
/ Filtered historical: The same variance, with a tail from the past.
/ GARCH: A GJR recursion of the book's losses, fitted each quarter by the `arch` package, with its
  residuals for a tail.

Each forecast applies the amounts then held to all earlier days. The figures cover moves of these prices,
and of the exchange rates if any were given. They omit dividends, liquidity and defaults that the prices do not show.
