local function mirrored(n, base)
  local m = 0
  while n > 0 do m = m * base + n % base; n = math.floor(n / base) end
  return m
end
local total = 0
for n = 1, 399999 do
  if mirrored(n, 10) == n and mirrored(n, 2) == n then total = total + n end
end
print(total)
