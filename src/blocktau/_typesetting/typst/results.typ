// The only way that a number reaches the text: read from results/, then formatted.
// Whatever is read stays a string, so a ticker such as #x] is never taken for markup.

#let facts(path) = json("/results/" + path + ".json")

// The rows of a CSV file. An apostrophe in front of a cell only guards it from spreadsheets.
#let rows-of(path) = {
  let bare(cell) = cell.trim("'", at: start, repeat: false)
  csv("/results/" + path + ".csv", row-type: dictionary).map(row => {
    row.pairs().map(((key, cell)) => (bare(key), bare(cell))).to-dict()
  })
}

#let where(rows, ..wanted) = rows.filter(row => {
  wanted.named().pairs().all(((key, value)) => row.at(key) == value)
})

#let column(rows, key) = rows.map(row => row.at(key))
#let numbers(rows, key) = column(rows, key).filter(cell => cell != "").map(float)

#let plot(name, caption, format: "pdf") = [
  #figure(image("/results/figures/" + name + "." + format, width: 100%), caption: caption) #label(name)
]

#let fixed(value, digits) = {
  if value == "" or value == none { return "–" }
  let units = int(calc.round(calc.abs(float(value)) * calc.pow(10, digits)))
  let all = str(units)
  all = "0" * calc.max(0, digits + 1 - all.len()) + all
  let whole = all.slice(0, all.len() - digits).clusters().rev().chunks(3)
  if float(value) < 0 and units > 0 { "−" }
  whole.map(chunk => chunk.rev().join()).rev().join(",")
  if digits > 0 { "." + all.slice(-digits) }
}

#let whole(value) = fixed(value, 0)

#let significant(value, digits) = {
  if value == "" or value == none or float(value) == 0 { return fixed(value, 0) }
  fixed(value, calc.clamp(digits - 1 - calc.floor(calc.log(calc.abs(float(value)))), 0, 12))
}

#let percent(value, digits: 1) = {
  if value == "" or value == none { "–" } else { fixed(100 * float(value), digits) + "%" }
}
#let level(alpha) = str(calc.round(100 * float(alpha), digits: 4)) + "%"
#let listed(items) = items.map(str).join(", ", last: " and ")
#let counted(count, noun) = whole(count) + " " + noun + if int(count) != 1 { "s" }

// "a to b", or "a" where both ends print alike.
#let span(values, format) = {
  if values == () { return "–" }
  (calc.min(..values), calc.max(..values)).map(format).dedup().join(" to ")
}
