local n, reached = 300, 0
for pass = 0, 4 do
  local seen, stack = {}, {{0, 0}}
  for k = 1, n * n do seen[k] = false end
  while #stack > 0 do
    local cell = stack[#stack]
    stack[#stack] = nil
    local r, c = cell[1], cell[2]
    if r >= 0 and c >= 0 and r < n and c < n and not seen[r * n + c + 1]
        and (r * r + 3 * c * c + r * c + pass) % 11 ~= 7 then
      seen[r * n + c + 1] = true
      reached = reached + 1
      stack[#stack + 1] = {r + 1, c}; stack[#stack + 1] = {r - 1, c}
      stack[#stack + 1] = {r, c + 1}; stack[#stack + 1] = {r, c - 1}
    end
  end
end
print(reached)
