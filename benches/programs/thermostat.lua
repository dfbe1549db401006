local level, stored, switches, worst = 15.5, 0.0, 0, 0.0
local min, max, abs, ceil, floor = math.min, math.max, math.abs, math.ceil, math.floor
for k = 0, 1499999 do
  local wanted = 20 + (k % 1000) * 0.004
  local miss = wanted - level
  stored = max(-5, min(5, stored + 0.01 * miss))
  local power = min(max(2 * miss + stored, 0), 10)
  level = level + 0.001 * (ceil(power) - 0.25 * (level - 10))
  worst = max(worst * 0.999, abs(miss))
  switches = switches + floor(power + 0.5)
end
print(switches + floor(1000 * worst))
