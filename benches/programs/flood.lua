local seen, queue = {["0,0"] = true}, {{0, 0}}
local moves = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
local next = 1
while next <= #queue do
  local x, y = queue[next][1], queue[next][2]
  next = next + 1
  for _, move in ipairs(moves) do
    local u, v = x + move[1], y + move[2]
    if u * u + v * v <= 40000 and math.fmod(7 * u + 13 * v + u * v, 11) ~= 5 then
      local key = u .. "," .. v
      if not seen[key] then seen[key] = true; queue[#queue + 1] = {u, v} end
    end
  end
end
print(#queue)
