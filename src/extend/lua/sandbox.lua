-- What a script finds in place of Lua's access to the world, and how it asks wasmodels for anything.
-- luacheck: ignore 121 122
local ask = ...
local getinfo, sethook = debug.getinfo, debug.sethook
local create, resume, yield = coroutine.create, coroutine.resume, coroutine.yield
local rawload, rawtype, getmetatable = load, type, debug.getmetatable

local WAIT = {}
local STEPS_PER_CHECK = 100000
local shared = { ask = ask, type = rawtype, modules = {} }

function shared.refusing(name)
  return function() ask("refuse", name) end
end

-- A table of which any other field is refused.
function shared.only(name, fields)
  return setmetatable(fields, { __index = function(_, key) ask("refuse", name .. "." .. tostring(key)) end })
end

-- The innermost line of a script on the stack.
function shared.where(thread)
  for level = 0, math.huge do
    local info = getinfo(thread or coroutine.running(), level, "Sl")
    if not info then return end
    if info.source:sub(1, 1) == "@" then return info.source:sub(2), info.currentline end
  end
end

-- Search is asynchronous, so `main` runs as a coroutine, which a script's own coroutines suspend along with themselves.
function shared.wait(...)
  if not coroutine.isyieldable() then ask("refuse", "solving outside main") end
  return yield(WAIT, { "wait", ... })
end

function shared.isWaiting(mark)
  return rawequal(mark, WAIT)
end

local function relay(thread, ok, ...)
  if not (ok and rawequal((...), WAIT)) then return ok, ... end
  return relay(thread, resume(thread, shared.wait(table.unpack((select(2, ...)), 2))))
end

local function unwrap(ok, ...)
  if not ok then error((...), 0) end
  return ...
end

-- The hook lets wasmodels check its limits.
sethook(ask, "", STEPS_PER_CHECK)
function coroutine.create(body)
  local thread = create(body)
  sethook(thread, ask, "", STEPS_PER_CHECK)
  return thread
end

function coroutine.resume(thread, ...)
  return relay(thread, resume(thread, ...))
end

function coroutine.wrap(body)
  local thread = coroutine.create(body)
  return function(...) return unwrap(relay(thread, resume(thread, ...))) end
end

shared.create, shared.resume = coroutine.create, resume

-- Crafted bytecode could corrupt the interpreter.
function load(chunk, name, _, ...)
  return rawload(chunk, name, "t", ...)
end

-- clingo's objects are userdata, which scripts tell from lists.
function type(value)
  local kind = rawtype(value)
  local class = kind == "table" and getmetatable(value)
  return class and rawget(class, "isClingos") and "userdata" or kind
end

local function stream(name, isError)
  local function write(self, ...)
    ask("print", table.concat({ ... }), isError)
    return self
  end
  local function itself(self) return self end
  return shared.only(name, { write = write, flush = itself, setvbuf = itself })
end

local stdout = stream("io.stdout", false)
io = shared.only("io", {
  stdout = stdout,
  stderr = stream("io.stderr", true),
  write = function(...) return stdout:write(...) end,
  flush = function() return stdout end,
})

function print(...)
  local words = table.pack(...)
  for i = 1, words.n do words[i] = tostring(words[i]) end
  stdout:write(table.concat(words, "\t"), "\n")
end

local time, clock = os.time, os.clock
os = shared.only("os", {
  clock = clock,
  difftime = os.difftime,
  time = function(date) return date and ask("refuse", "os.time of a date") or time() end,
})
debug = shared.only("debug", { traceback = debug.traceback })
package = shared.only("package", {})
dofile, loadfile, warn = shared.refusing("dofile"), shared.refusing("loadfile"), shared.refusing("warn")

for _, name in ipairs({ "coroutine", "debug", "io", "math", "os", "string", "table", "utf8" }) do
  shared.modules[name] = _G[name]
end

function require(name)
  return shared.modules[name] or ask("refuse", "the module " .. tostring(name))
end

return shared
