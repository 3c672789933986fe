-- `Control`, with its models, handles, atoms and configuration.
local shared = ...
local ask, wait, map, type, clingo = shared.ask, shared.wait, shared.map, shared.type, shared.modules.clingo
local symbol, term, integer = shared.symbol, shared.term, shared.integer

-- A class whose objects have these methods and computed fields, and refuse any other.
local function class(name, methods, getters, metamethods)
  local metatable = shared.class(name, metamethods or {})
  function metatable.__index(self, key)
    if methods[key] then return methods[key] end
    if getters[key] then return getters[key](self) end
    ask("refuse", name .. "." .. tostring(key))
  end
  return function(fields) return setmetatable(fields, metatable) end
end

local function nothing() end

local function iterator(list)
  local i = 0
  return function()
    i = i + 1
    return list[i]
  end
end

-- A number, an atom, or { atom, truth }.
local function literal(given)
  if type(given) == "number" then return integer(given) end
  if shared.isSymbol(given) then return { term(given), true } end
  if type(given) ~= "table" then error("a literal is expected, not " .. tostring(given), 0) end
  return { term(given[1]), given[2] and true or false }
end

local SymbolicAtom = class("SymbolicAtom", { match = function(self, ...) return self.symbol:match(...) end }, {})

local function symbolicAtom(found)
  if not found then return nil end
  return SymbolicAtom({ symbol = symbol(found[1]), literal = found[2], is_fact = found[3], is_external = found[4] })
end

local SymbolicAtoms = class("SymbolicAtoms", {
  iter = function(self) return iterator(map(ask("list", self.control.id), symbolicAtom)) end,
  lookup = function(self, atom) return symbolicAtom(ask("lookUp", self.control.id, term(atom))) end,
  by_signature = function(self, name, arity, positive)
    local found = ask("list", self.control.id, shared.text(name), integer(arity), positive ~= false)
    return iterator(map(found, symbolicAtom))
  end,
}, {
  signatures = function(self) return ask("signatures", self.control.id) end,
}, {
  __len = function(self) return #ask("list", self.control.id) end,
})

local function configuration(control, path)
  local value = ask("setting", control.id, path)
  if type(value) == "string" then return value end
  local function below(key) return (path == "" and "" or path .. ".") .. tostring(key) end
  return setmetatable({}, shared.class("Configuration", {
    __index = function(self, key)
      local described = type(key) == "string" and key:match("^__desc_(.*)")
      if described then return ask("description", control.id, below(described)) end
      return key == "keys" and value or key == 1 and self or configuration(control, below(key))
    end,
    __len = function() return path == "solver" and 1 or 0 end,
    __newindex = function(_, key, new) ask("configure", control.id, below(key), tostring(new)) end,
  }))
end

local function statistics(figures, path)
  for key, value in pairs(figures) do
    figures[key] = type(value) == "table" and statistics(value, path .. "." .. key) or value + 0.0
  end
  return type(next(figures)) == "string" and shared.only(path, figures) or figures
end

local function askOfModel(model, operation, ...)
  if model.control.latest ~= model then error("this model is gone: keep its symbols instead", 0) end
  return ask(operation, model.control.id, ...)
end

local SolveControl = class("SolveControl", {
  add_clause = function(self, literals) askOfModel(self.model, "restrict", map(literals, literal), false) end,
  add_nogood = function(self, literals) askOfModel(self.model, "restrict", map(literals, literal), true) end,
}, {
  symbolic_atoms = function(self) return self.model.control.symbolic_atoms end,
})

local Model = class("Model", {
  symbols = function(self, wanted)
    if wanted.csp then ask("refuse", "Model.symbols{csp=true}") end
    local selections = {}
    for _, name in ipairs({ "shown", "atoms", "terms", "theory" }) do
      if wanted[name] then selections[#selections + 1] = name end
    end
    return map(askOfModel(self, "symbols", selections, wanted.complement and true or false), symbol)
  end,
  contains = function(self, atom) return askOfModel(self, "holds", { term(atom), true }) end,
  is_true = function(self, number) return askOfModel(self, "holds", integer(number)) end,
  extend = function(self, symbols) askOfModel(self, "extend", map(symbols, term)) end,
}, {
  context = function(self) return SolveControl({ model = self }) end,
  thread_id = function() return 1 end,
}, {
  __tostring = function(self) return table.concat(map(self:symbols({ shown = true }), tostring), " ") end,
})

local SolveResult = class("SolveResult", {}, { satisfiable = nothing, unsatisfiable = nothing }, {
  __tostring = function(self) return self.unknown and "UNKNOWN" or self.satisfiable and "SAT" or "UNSAT" end,
})

local function resultOf(result)
  result.unknown = not (result.satisfiable or result.exhausted)
  result.unsatisfiable = not result.satisfiable
  if result.unknown then result.satisfiable, result.unsatisfiable = nil, nil end
  return SolveResult(result)
end

local function finish(handle, ending)
  local result = resultOf(ending)
  handle.result, handle.current = result, false
  local options = handle.options
  if options.on_finish then options.on_finish(result) end
  if options.on_core and result.unsatisfiable then options.on_core(handle:core()) end
end

-- An error in on_model ends the search, since the script may catch it and go on to another.
local function wantsMore(handle, model)
  local _ <close> = setmetatable({}, {
    __close = function(_, failure)
      if failure ~= nil then handle.result = resultOf(wait("stop", handle.control.id, true)) end
    end,
  })
  return handle.options.on_model(model) ~= false
end

-- Searches until there is a model to yield, or a result.
local function advance(handle)
  local control, options = handle.control, handle.options
  while not (handle.current or handle.result) do
    local event = control.isInterrupted and wait("stop", control.id, true) or wait("next", control.id)
    control.isInterrupted = false
    if not event.number then return finish(handle, event) end
    event.control, event.type = control, clingo.ModelType[event.type]
    control.latest = Model(event)
    if options.on_model and not wantsMore(handle, event) then
      return finish(handle, wait("stop", control.id, false))
    end
    if options.yield then
      wait("print", control.id)
      handle.current = event
    end
  end
end

local function cancel(handle)
  if not handle.result then finish(handle, wait("stop", handle.control.id, true)) end
end

local SolveHandle = class("SolveHandle", {
  resume = function(self) self.current = false end,
  model = function(self)
    advance(self)
    return self.current or nil
  end,
  iter = function(self)
    return function()
      self:resume()
      return self:model()
    end
  end,
  get = function(self)
    advance(self)
    return self.result or resultOf({ satisfiable = true, exhausted = false, interrupted = false })
  end,
  core = function(self) return self:get().unsatisfiable and wait("core", self.control.id) or {} end,
  cancel = cancel,
  close = cancel,
}, {}, { __close = cancel })

local function weighted(pair) return { integer(pair[1]), integer(pair[2]) } end

-- The arguments come in one table, by position or by name.
local Backend = class("Backend", {
  add_atom = function(self, atom) return ask("addAtom", self.control.id, atom and term(atom)) end,
  add_rule = function(self, rule)
    local head, body = rule[1] or rule.head, rule[2] or rule.body or {}
    ask("addRule", self.control.id, map(head, integer), map(body, integer), (rule[3] or rule.choice) and true or false)
  end,
  add_weight_rule = function(self, rule)
    local head, lower, body = map(rule[1] or rule.head, integer), integer(rule[2] or rule.lower), rule[3] or rule.body
    ask("addWeightRule", self.control.id, head, lower, map(body, weighted), (rule[4] or rule.choice) and true or false)
  end,
  add_minimize = function(self, sum)
    ask("addMinimize", self.control.id, integer(sum[1] or sum.priority), map(sum[2] or sum.body, weighted))
  end,
  add_external = function(self, atom, value)
    ask("addExternal", self.control.id, integer(atom), tostring(value or "false"):lower())
  end,
  close = nothing,
}, {}, { __close = nothing })

local SOLVE_OPTIONS = { assumptions = true, on_model = true, on_finish = true, on_core = true, yield = true }
local dropped = {}
shared.loggers = {}

local function enumerationAssumption(control) return ask("enumerationAssumption", control.id) end

local Control = class("Control", {
  add = function(self, name, parameters, text)
    ask("add", self.id, shared.text(name), map(parameters, shared.text), shared.text(text))
  end,
  load = function(self, path) ask("load", self.id, shared.text(path)) end,
  ground = function(self, parts, context)
    local requests = map(parts, function(part) return { shared.text(part[1]), map(part[2], term) } end)
    local outer = shared.context
    shared.context = context
    ask("ground", self.id, requests)
    shared.context = outer
  end,
  solve = function(self, options)
    options = options or {}
    if type(options) ~= "table" then error("solve takes a table, as in solve{on_model=f}", 0) end
    for name, value in pairs(options) do
      if value and not SOLVE_OPTIONS[name] then ask("refuse", "the argument " .. tostring(name) .. " of solve") end
    end
    local watches = (options.on_model or options.yield) and "each" or false
    ask("solve", self.id, map(options.assumptions or {}, literal), watches)
    local handle = SolveHandle({ control = self, options = options, current = false, result = false })
    return options.yield and handle or handle:get()
  end,
  assign_external = function(self, atom, truth)
    ask("assign", self.id, literal(atom), truth == nil and "free" or truth and "true" or "false")
  end,
  release_external = function(self, atom) ask("assign", self.id, literal(atom), "release") end,
  get_const = function(self, name)
    local value = ask("constant", self.id, shared.text(name))
    return value and symbol(value)
  end,
  cleanup = function(self) ask("cleanup", self.id) end,
  interrupt = function(self) self.isInterrupted = true end,
  backend = function(self) return Backend({ control = self }) end,
}, {
  symbolic_atoms = function(self) return SymbolicAtoms({ control = self }) end,
  configuration = function(self) return configuration(self, "") end,
  statistics = function(self) return statistics(ask("statistics", self.id), "statistics") end,
  use_enumeration_assumption = enumerationAssumption,
  enable_enumeration_assumption = enumerationAssumption,
}, {
  __gc = function(self)
    if self.id > 0 then dropped[#dropped + 1] = self.id end
  end,
  __newindex = function(self, key, value)
    if key ~= "use_enumeration_assumption" and key ~= "enable_enumeration_assumption" then
      ask("refuse", "setting Control." .. tostring(key))
    end
    ask("enumerationAssumption", self.id, value and true or false)
  end,
})

function shared.control(id)
  return Control({ id = id, latest = false, isInterrupted = false })
end

function clingo.Control(arguments, logger, messageLimit)
  local gone = dropped
  dropped = {}
  local id = ask("create", map(arguments or {}, shared.text), logger ~= nil, integer(messageLimit or 20), gone)
  shared.loggers[id] = logger
  return shared.control(id)
end

return shared
