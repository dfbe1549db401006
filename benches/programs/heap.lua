local floor = math.floor
local function swap(h, a, b) h[a], h[b] = h[b], h[a] end
local function insert(h, item)
  local k = #h + 1
  h[k] = item
  while k > 1 and h[floor(k / 2)][1] > h[k][1] do swap(h, k, floor(k / 2)); k = floor(k / 2) end
end
local function least(h)
  swap(h, 1, #h)
  local item, k = h[#h], 1
  h[#h] = nil
  while 2 * k <= #h do
    local child = 2 * k
    if child < #h and h[child + 1][1] < h[child][1] then child = child + 1 end
    if h[k][1] <= h[child][1] then break end
    swap(h, k, child); k = child
  end
  return item
end
local queue, seed, total = {}, 1, 0
for k = 0, 59999 do seed = seed * 48271 % 2147483647; insert(queue, {seed, k}) end
for k = 1, 60000 do total = (3 * total + least(queue)[2]) % 1000003 end
print(total)
