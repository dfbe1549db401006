local seed, text = 7, {}
for k = 1, 100000 do
  seed = (1103515245 * seed + 12345) % 2147483648
  text[k] = "w" .. (seed // 65536 % 97 * (seed // 256 % 53))
end
local best = 0
for pass = 1, 20 do
  local counts = {}
  for _, word in ipairs(text) do counts[word] = (counts[word] or 0) + 1 end
  for word, times in pairs(counts) do best = math.max(best, times + #word) end
end
print(best)
