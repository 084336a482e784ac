-- The loops over arrays as a Lua programmer would write them, with everything in locals.
-- Usage: lua arrays.lua NAME RUNS. Prints nanoseconds for a run, and the result.
local setups = {}

function setups.flood()
  local side, distance, queue, tail = 48, {}, {}, 0
  ---@param x integer
  ---@param y integer
  ---@param steps integer
  local function visit(x, y, steps)
    if x < 0 or y < 0 or x >= side or y >= side or (x % 4 == 2 and (x + y) % 7 ~= 0) then return end
    local cell = y * side + x + 1
    if distance[cell] == 0 then
      tail = tail + 1
      distance[cell], queue[tail] = steps, cell
    end
  end
  local floor = math.floor
  return function()
    for i = 1, side * side do distance[i] = 0 end
    tail = 0
    visit(0, 0, 1)
    local head = 1
    while head <= tail do
      local cell = queue[head]
      local x, y, steps = (cell - 1) % side, floor((cell - 1) / side), distance[cell] + 1
      visit(x + 1, y, steps)
      visit(x - 1, y, steps)
      visit(x, y + 1, steps)
      visit(x, y - 1, steps)
      head = head + 1
    end
    return distance[side * side]
  end
end

function setups.sieve()
  local struck = {}
  return function()
    local size, struck = 4096, struck
    for i = 1, size - 1 do struck[i] = false end
    local primes = 0
    for n = 2, size - 1 do
      if not struck[n] then
        primes = primes + 1
        for multiple = n + n, size - 1, n do struck[multiple] = true end
      end
    end
    return primes
  end
end

function setups.sort()
  return function()
    local xs, seed = {}, 1
    for i = 1, 200 do
      seed = (seed * 75 + 74) % 65537
      xs[i] = seed
    end
    for i = 2, #xs do
      local x, at = xs[i], i
      while at > 1 and xs[at - 1] > x do
        xs[at] = xs[at - 1]
        at = at - 1
      end
      xs[at] = x
    end
    local sum = 0
    for i, x in ipairs(xs) do sum = sum + x * ((i - 1) % 3) end
    return sum
  end
end

function setups.matrix()
  local a, b, c = {}, {}, {}
  for i = 1, 24 do
    a[i], b[i], c[i] = {}, {}, {}
    for j = 1, 24 do a[i][j], b[i][j] = i + j - 2, (i - 1) * (j - 1) % 7 end
  end
  return function()
    local a, b, c = a, b, c
    for i = 1, 24 do
      for j = 1, 24 do
        local sum = 0
        for k = 1, 24 do sum = sum + a[i][k] * b[k][j] end
        c[i][j] = sum
      end
    end
    return c[24][23]
  end
end

function setups.cave()
  local rock, next = {}, {}
  for i = 0, 32 * 32 - 1 do rock[i], next[i] = i * i % 11 % 2, 0 end
  return function()
    local rock, next, walls = rock, next, 0
    for y = 1, 30 do
      for x = 1, 30 do
        local near = 0
        for dy = -1, 1 do
          for dx = -1, 1 do near = near + rock[(y + dy) * 32 + x + dx] end
        end
        if near >= 5 then
          next[y * 32 + x] = 1
          walls = walls + 1
        else
          next[y * 32 + x] = 0
        end
      end
    end
    return walls
  end
end

function setups.knapsack()
  local best, weights, values = {}, {}, {}
  for i = 0, 29 do weights[i + 1], values[i + 1] = 3 + i * 7 % 23, 10 + i * 13 % 31 end
  return function()
    local best, weights, values = best, weights, values
    for load = 0, 300 do best[load] = 0 end
    for i = 1, 30 do
      local load = 300
      while load >= weights[i] do
        local value = best[load - weights[i]] + values[i]
        if value > best[load] then best[load] = value end
        load = load - 1
      end
    end
    return best[300]
  end
end

function setups.sparks()
  local sparks = {}
  for i = 1, 500 do sparks[i] = {} end
  return function()
    local sparks, bounces = sparks, 0
    for i = 0, 499 do
      local s = sparks[i + 1]
      s.x, s.y, s.dx, s.dy = i, 2 * i, i % 7 + 1, i % 5 - 9
    end
    for _ = 1, 8 do
      for i = 1, 500 do
        local s = sparks[i]
        s.x, s.y = s.x + s.dx, s.y + s.dy
        if s.x > 400 or s.y < 0 then
          s.dx, s.dy, bounces = -s.dx, -s.dy, bounces + 1
        end
      end
    end
    return bounces
  end
end

local workload, runs = setups[arg[1]](), tonumber(arg[2])
local result = workload()
local start = os.clock()
for _ = 1, runs do result = workload() end
print((os.clock() - start) * 1e9 / runs, result)
