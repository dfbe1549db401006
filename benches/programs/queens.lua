local n, file, rising, falling = 11, {}, {}, {}
for k = 1, 2 * n + 1 do file[k] = false; rising[k] = false; falling[k] = false end
local function place(row)
  if row == n then return 1 end
  local found = 0
  for c = 1, n do
    if not file[c] and not rising[row + c] and not falling[row - c + n + 1] then
      file[c] = true; rising[row + c] = true; falling[row - c + n + 1] = true
      found = found + place(row + 1)
      file[c] = false; rising[row + c] = false; falling[row - c + n + 1] = false
    end
  end
  return found
end
print(place(0))
