local n, plate, total = 100, {}, 0
for r = 1, n do
  plate[r] = {}
  for c = 1, n do plate[r][c] = r == 1 and 100.5 or 0.0 end
end
for round = 1, 200 do
  for r = 2, n - 1 do
    for c = 2, n - 1 do
      plate[r][c] = 0.25 * (plate[r - 1][c] + plate[r + 1][c] + plate[r][c - 1] + plate[r][c + 1])
    end
  end
end
for r = 1, n do for c = 1, n do total = total + plate[r][c] end end
print(math.floor(total))
