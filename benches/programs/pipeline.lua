local function map(n, f) local out = {} for x = 0, n - 1 do out[x + 1] = f(x) end return out end
local function filter(t, f) local out = {} for _, x in ipairs(t) do if f(x) then out[#out + 1] = x end end return out end
local function fold(t, a, f) for _, x in ipairs(t) do a = f(a, x) end return a end
local total = 0
for pass = 1, 20 do
  local squares = map(50000, function(x) return (x * x + pass) % 1009 end)
  local even = filter(squares, function(x) return x % 2 == 0 end)
  total = total + fold(even, 0, function(a, x) return a + x end)
end
print(total)
