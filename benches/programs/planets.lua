local sqrt, bodies = math.sqrt, {}
for k = 0, 4 do bodies[k + 1] = { k + 0.5, 0.3 * k ^ 2, 0.1 * k, 0.01 * k, 0.2 - 0.05 * k, 0.03, 1.5 / (k + 1) } end
local function advance(dt)
  for m = 1, #bodies do
    local p = bodies[m]
    for n = m + 1, #bodies do
      local q = bodies[n]
      local dx, dy, dz = p[1] - q[1], p[2] - q[2], p[3] - q[3]
      local square = dx * dx + dy * dy + dz * dz + 0.5
      local pull = dt / (square * sqrt(square))
      p[4] = p[4] - dx * q[7] * pull; p[5] = p[5] - dy * q[7] * pull; p[6] = p[6] - dz * q[7] * pull
      q[4] = q[4] + dx * p[7] * pull; q[5] = q[5] + dy * p[7] * pull; q[6] = q[6] + dz * p[7] * pull
    end
  end
  for k = 1, #bodies do
    local p = bodies[k]
    p[1] = p[1] + dt * p[4]; p[2] = p[2] + dt * p[5]; p[3] = p[3] + dt * p[6]
  end
end
for k = 1, 50000 do advance(0.0005) end
print(math.floor(1000 * bodies[1][1]))
