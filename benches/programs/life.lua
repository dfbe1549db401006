local n, cells = 48, {}
for r = 0, n - 1 do
  cells[r + 1] = {}
  for c = 0, n - 1 do cells[r + 1][c + 1] = (r * r + 5 * c * c + r * c) % 7 < 3 and 1 or 0 end
end
local function at(grid, r, c) return grid[(r + n) % n + 1][(c + n) % n + 1] end
for generation = 1, 100 do
  local next = {}
  for r = 0, n - 1 do
    next[r + 1] = {}
    for c = 0, n - 1 do
      local near = 0
      for dr = -1, 1 do for dc = -1, 1 do near = near + at(cells, r + dr, c + dc) end end
      next[r + 1][c + 1] = (near == 3 or near == 4 and cells[r + 1][c + 1] == 1) and 1 or 0
    end
  end
  cells = next
end
local total = 0
for r = 1, n do for c = 1, n do total = total + cells[r][c] end end
print(total)
