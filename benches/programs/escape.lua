local total = 0
for row = 0, 399 do
  for column = 0, 399 do
    local cx, cy, x, y, count = column / 160 - 2, row / 160 - 1.25, 0, 0, 0
    while count < 100 and x ^ 2 + y ^ 2 <= 4 do
      local new = x ^ 2 - y ^ 2 + cx
      y = 2 * x * y + cy
      x = new
      count = count + 1
    end
    total = total + count
  end
end
print(total)
