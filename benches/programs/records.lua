local orders = {}
for k = 0, 49999 do
  orders[k + 1] = {id = k, price = k % 90 + 10, qty = k % 7 + 1, region = k % 3 == 0 and "north" or "south", paid = 0}
end
local total = 0
for pass = 1, 30 do
  for _, order in ipairs(orders) do
    if order.region == "north" and order.qty > 2 then
      order.paid = order.paid + order.price * order.qty
    end
    total = total + order.paid + order.id
  end
end
print(total)
