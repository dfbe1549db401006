local function common(a, b) if b == 0 then return a end return (common(b, a % b)) end
local function digit_sum(n) if n < 10 then return n end return n % 10 + digit_sum((n - n % 10) / 10) end
local total = 0
for a = 1, 600 do
  for b = 1, 600 do
    if common(a, b) == 1 then total = total + digit_sum(a * b) end
  end
end
print(math.floor(total))
