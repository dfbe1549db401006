local function slope(p) return {10 * (p[2] - p[1]), p[1] * (14 - p[3]) - p[2], p[1] * p[2] - 2.5 * p[3]} end
local function along(p, d, h) return {p[1] + h * d[1], p[2] + h * d[2], p[3] + h * d[3]} end
local p, h = {1.5, 1.5, 1.5}, 0.0001
for k = 1, 100000 do
  local a = slope(p); local b = slope(along(p, a, h / 2))
  local c = slope(along(p, b, h / 2)); local d = slope(along(p, c, h))
  for j = 1, 3 do p[j] = p[j] + h / 6 * (a[j] + 2 * b[j] + 2 * c[j] + d[j]) end
end
print(math.floor(1000 * p[3]))
