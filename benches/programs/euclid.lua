local function common(a, b) if b == 0 then return a else return common(b, a % b) end end
local function coprime(a, b) return common(a, b) == 1 end
local count = 0
for a = 1, 900 do
  for b = 1, 900 do if coprime(a, b) then count = count + 1 end end
end
print(count)
