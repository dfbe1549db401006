local function near(a, b) return math.abs(a - b) < 1e-9 end
local function cube_root(a)
  local x = a
  while true do
    local next = x - (x ^ 3 - a) / (3 * x ^ 2)
    if near(next, x) then return next end
    x = next
  end
end
local total = 0
for k = 1, 60000 do total = total + cube_root(k) end
print(math.floor(total))
