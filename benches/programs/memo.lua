local known = {[1] = 1}
local function chain(n)
  local length = known[n]
  if length then return length end
  length = 1 + chain(n % 2 == 0 and n // 2 or 3 * n + 1)
  known[n] = length
  return length
end
local longest = 0
for n = 1, 299999 do longest = math.max(longest, chain(n)) end
print(longest)
