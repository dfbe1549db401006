local n, alternating, cubes, roots, logs = 1000000, 0, 0, 0, 0
for k = 0, n - 1 do alternating = alternating + (-1) ^ k / (2 * k + 1) end
for k = 1, n do cubes = cubes + 1 / k ^ 3 end
for k = 1, n do roots = roots + 1 / math.sqrt(k) end
for k = 1, n do logs = logs + math.log(k) / k ^ 2 end
print(math.floor(1000000 * (alternating + cubes + roots + logs)))
