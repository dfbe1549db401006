local n, v = 300, {}
local function entry(r, c) return 1 / (r + 2 * c + 1) + 1 / (2 * r + c + 1) end
local function times(v)
  local product = {}
  for r = 0, n - 1 do
    local s = 0
    for c = 0, n - 1 do s = s + entry(r, c) * v[c + 1] end
    product[r + 1] = s
  end
  return product
end
for k = 1, n do v[k] = 1 end
for k = 1, 20 do
  v = times(v)
  local s = 0
  for j = 1, n do s = s + v[j] * v[j] end
  s = math.sqrt(s)
  for j = 1, n do v[j] = v[j] / s end
end
print(math.floor(1000000 * times(v)[1] / v[1]))
