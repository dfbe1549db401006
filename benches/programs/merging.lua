local function merged(a, b)
  local all, j, k = {}, 1, 1
  while j <= #a or k <= #b do
    if k > #b or j <= #a and a[j] <= b[k] then all[#all + 1] = a[j]; j = j + 1 else all[#all + 1] = b[k]; k = k + 1 end
  end
  return all
end
local function ordered(a, from, to)
  if to - from == 1 then return { a[from + 1] } end
  local middle = math.floor((from + to) / 2)
  return merged(ordered(a, from, middle), ordered(a, middle, to))
end
local n, a, total = 100000, {}, 0
for k = 0, n - 1 do a[k + 1] = k * k * 7919 % 100003 end
a = ordered(a, 0, n)
for k = 0, n - 1 do total = total + a[k + 1] * (k % 7) end
print(total)
