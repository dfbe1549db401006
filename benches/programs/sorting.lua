local n, a, seed = 300000, {}, 1
for k = 1, n do seed = seed * 48271 % 2147483647; a[k] = seed % 1000000 end
local function quicksort(a, low, high)
  if low >= high then return end
  local pivot, up, down = a[(low + high) >> 1], low, high
  while up <= down do
    while a[up] < pivot do up = up + 1 end
    while a[down] > pivot do down = down - 1 end
    if up <= down then
      local held = a[up]; a[up] = a[down]; a[down] = held
      up = up + 1; down = down - 1
    end
  end
  quicksort(a, low, down)
  quicksort(a, up, high)
end
quicksort(a, 1, n)
local total = 0
for k = 1, n do total = total + a[k] * ((k - 1) % 10) end
print(total)
