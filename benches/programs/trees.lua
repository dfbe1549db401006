local function grow(depth)
  if depth == 0 then return {} end
  return {grow(depth - 1), grow(depth - 1)}
end
local function nodes(tree)
  if #tree == 0 then return 1 end
  return 1 + nodes(tree[1]) + nodes(tree[2])
end
local total = 0
for k = 1, 40 do total = total + nodes(grow(14)) end
print(total)
