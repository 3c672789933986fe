-- Gives the function that obeys the orders of interpreter.ts.
local shared = ...
local type, load, xpcall, tostring, unpack = shared.type, load, xpcall, tostring, table.unpack

local function failure(problem)
  return { "failed", (tostring(problem):gsub("^[^\n]-:%d+: ", "", 1)), shared.where() }
end

local function attempt(work, ...)
  local ok, result = xpcall(work, failure, ...)
  if ok then return { "done", result } end
  -- No handler runs when memory is lacking.
  return type(result) == "table" and result or { "failed", result }
end

local orders = {}
local main, isWaiting

function orders.run(code, file)
  local chunk, problem = load(code, "@" .. file)
  if chunk then return attempt(function() chunk() end) end
  local line, message = problem:match(":(%d+): (.*)")
  return { "failed", message or problem, file, tonumber(line) }
end

function orders.defines(name)
  return { "done", type(rawget(_G, name)) == "function" }
end

function orders.call(name, terms)
  return attempt(function()
    local args, context = shared.map(terms, shared.symbol), shared.context
    local callee = context and context[name]
    if callee then table.insert(args, 1, context) else callee = rawget(_G, name) end
    if type(callee) ~= "function" then return nil end
    local result = callee(unpack(args))
    if type(result) == "table" and not shared.isSymbol(result) then return shared.map(result, shared.term) end
    return { shared.term(result) }
  end)
end

function orders.resume(reply)
  local _, mark, request = shared.resume(main, reply)
  isWaiting = shared.isWaiting(mark)
  if isWaiting then return request end
  return coroutine.status(main) == "dead" and mark or { "failed", "main cannot yield", shared.where(main) }
end

function orders.main()
  main = shared.create(function() return attempt(function() _G.main(shared.control(0)) end) end)
  return orders.resume()
end

function orders.where()
  return { "done", { shared.where(isWaiting and coroutine.status(main) == "suspended" and main or nil) } }
end

function orders.log(id, code, message)
  return attempt(function() shared.loggers[id](shared.modules.clingo.MessageCode[code], message) end)
end

return function(order) return orders[order[1]](unpack(order, 2)) end
