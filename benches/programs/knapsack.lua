local max, room, best = math.max, 20000, {}
for w = 0, room do best[w] = 0 end
for item = 1, 200 do
  local weight, worth, w = item * 37 % 401 + 20, item * 91 % 997, room
  while w >= weight do
    best[w] = max(best[w], best[w - weight] + worth)
    w = w - 1
  end
end
print(best[room])
