-- Follows workloads.lua in a Lua of its own process. Each line of input is an expression, and is answered by a number.

---@param ticks integer
function Run(ticks)
  for _ = 1, ticks do Tick() end
end

---@return number
function Bytes()
  collectgarbage()
  return collectgarbage("count") * 1024
end

for line in io.lines() do
  print(string.format("%.17g", assert(load("return " .. line))() or 0))
  io.stdout:flush()
end
