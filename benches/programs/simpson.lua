local exp, sin = math.exp, math.sin
local function area(f, from, to, n)
  local h = (to - from) / n
  local total = f(from) + f(to)
  for k = 1, n - 1 do total = total + f(from + k * h) * (k % 2 == 1 and 4 or 2) end
  return total * h / 3
end
local function bell(x) return exp(-x * x / 2) end
local function wave(x) return sin(x) * sin(x) + 0.25 * x end
local function cubic(x) return ((2 * x - 1) * x + 3) * x - 0.5 end
local s = 0
for _, f in ipairs({ bell, wave, cubic }) do s = s + area(f, 0.5, 3.25, 600000) end
print(math.floor(1000 * s))
