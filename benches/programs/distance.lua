local min, abs, n, a, b, above = math.min, math.abs, 1200, {}, {}, {}
for k = 1, n do a[k] = k * k % 7; b[k] = k * k * k % 11 end
for k = 0, n do above[k + 1] = k end
for r = 1, #a do
  local row = {r}
  for c = 1, #b do
    row[#row + 1] = min(above[c + 1] + 1, row[c] + 1, above[c] + min(abs(a[r] - b[c]), 2))
  end
  above = row
end
print(above[n + 1])
