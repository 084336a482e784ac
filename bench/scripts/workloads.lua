-- The workloads as a Lua programmer would write them: floats, a table for an entity, a coroutine for a task.
-- gopher-lua, Lua 5.4 and LuaJIT all run this file.
local yield, sin, sqrt, floor, tau = coroutine.yield, math.sin, math.sqrt, math.floor, 2 * math.pi
local frame = 0

---@alias Entity table<string, number|boolean>
---@type table<string, fun(e: Entity, spawn: fun(body: fun()))>
local workloads = {}

function workloads.pickup(e, spawn)
  e.y, e.visible = 0, false
  spawn(function()
    local age = 0
    while true do
      e.visible = age < 300 or floor(age / 8) % 2 == 0
      age = age + 1
      yield()
    end
  end)
  spawn(function()
    while true do
      e.y = e.y + sin(frame * 0.02 * tau) * 0.5
      yield()
    end
  end)
end

function workloads.chase(e, spawn)
  e.x, e.y, e.laps = 0, 0, 0
  local seed = 7
  ---@param limit integer
  ---@return integer
  local function roll(limit)
    seed = (seed * 75 + 74) % 65537
    return seed % limit
  end
  spawn(function()
    local gx, gy, vx, vy = roll(320), roll(180), 0, 0
    while true do
      local dx, dy = gx - e.x, gy - e.y
      local squared = dx * dx + dy * dy
      if squared < 16 then
        gx, gy = roll(320), roll(180)
        e.laps = e.laps + 1
      else
        local scale = 2 / sqrt(squared)
        vx, vy = vx + (dx * scale - vx) * 0.25, vy + (dy * scale - vy) * 0.25
        e.x, e.y = e.x + vx, e.y + vy
      end
      yield()
    end
  end)
end

---@param n integer
---@return integer
local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

function workloads.fib(e, spawn)
  spawn(function()
    while true do
      e.result = fib(15)
      yield()
    end
  end)
end

---@type Entity[]
local entities = {}
---@type fun()[]
local tasks = {}

---@param name string
---@param count integer
function Populate(name, count)
  for i = 1, count do
    entities[i] = {}
    workloads[name](entities[i], function(body) tasks[#tasks + 1] = coroutine.wrap(body) end)
  end
end

function Tick()
  for i = 1, #tasks do tasks[i]() end
  frame = frame + 1
end

--- The mean of a field over all entities, with true as 1.
---@param field string
---@return number
function Mean(field)
  local sum = 0
  for _, e in ipairs(entities) do
    sum = sum + (tonumber(e[field]) or (e[field] and 1 or 0))
  end
  return sum / #entities
end
