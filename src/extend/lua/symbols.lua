-- The module `clingo`, and its symbols. Each wraps a term: an integer, a string, or { name, args }.
local shared = ...
local type, next, ipairs = shared.type, next, ipairs

local clingo = { __version__ = "5.8.2" }
_G.clingo, shared.modules.clingo = clingo, clingo

function shared.class(name, metamethods)
  metamethods.__name, metamethods.isClingos = "clingo." .. name, true
  return metamethods
end

local Member = shared.class("Enumeration", { __tostring = function(self) return self.name end })
for name, members in pairs({
  SymbolType = { "Infimum", "Number", "String", "Function", "Supremum" },
  ModelType = { "StableModel", "BraveConsequences", "CautiousConsequences" },
  ExternalType = { "True", "False", "Free", "Release" },
  MessageCode = {
    "OperationUndefined", "RuntimeError", "AtomUndefined", "FileIncluded", "VariableUnbounded",
    "GlobalVariable", "Other",
  },
}) do
  clingo[name] = {}
  for _, member in ipairs(members) do clingo[name][member] = setmetatable({ name = member }, Member) end
end
for _, name in ipairs({ "HeuristicType", "PropagatorCheckMode", "TheoryTermType", "ast" }) do
  clingo[name] = shared.only("clingo." .. name, {})
end

local Symbol = shared.class("Symbol", {})
local TERM = {}

function shared.symbol(term)
  return setmetatable({ [TERM] = term }, Symbol)
end

function shared.isSymbol(value)
  return getmetatable(value) == Symbol
end

function shared.term(value)
  if shared.isSymbol(value) then return value[TERM] end
  if type(value) == "string" then return value end
  return type(value) == "number" and math.tointeger(value)
    or error(("cannot convert %s to a symbol"):format(type(value) == "table" and "a table" or tostring(value)), 0)
end

local function isBefore(a, b)
  if type(a) ~= type(b) then return type(a) < type(b) end
  if type(a) == "number" then return a < b end
  return tostring(a) < tostring(b)
end

-- As in clingo, any table is a list of its values. Those beyond 1..n go by their keys, since Lua's own order varies.
function shared.map(list, change)
  if type(list) ~= "table" or shared.isSymbol(list) then error("a list is expected, not " .. tostring(list), 0) end
  local changed = {}
  for i, item in ipairs(list) do changed[i] = change(item) end
  local length, keys = #changed, nil
  for key in next, list do
    if math.type(key) ~= "integer" or key < 1 or key > length then
      keys = keys or {}
      keys[#keys + 1] = key
    end
  end
  if not keys then return changed end
  table.sort(keys, isBefore)
  for i, key in ipairs(keys) do changed[length + i] = change(list[key]) end
  return changed
end

local function typeOf(term)
  if type(term) ~= "table" then return type(term) == "number" and "Number" or "String" end
  return term.name == "#inf" and "Infimum" or term.name == "#sup" and "Supremum" or "Function"
end

local function isNegative(term)
  return term.name:sub(1, 1) == "-"
end

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n" }

local function text(term)
  if type(term) == "number" then return tostring(term) end
  if type(term) == "string" then return '"' .. term:gsub('["\\\n]', ESCAPES) .. '"' end
  local isTuple = term.name == "" or term.name == "-"
  if #term.args == 0 and not isTuple then return term.name end
  local closing = isTuple and #term.args == 1 and ",)" or ")"
  return term.name .. "(" .. table.concat(shared.map(term.args, text), ",") .. closing
end

local RANKS = { Infimum = 0, Number = 1, String = 4, Supremum = 7 }

local function rank(term)
  return RANKS[typeOf(term)] or (#term.args == 0 and 2 or 5) + (isNegative(term) and 1 or 0)
end

local function order(a, b)
  return a < b and -1 or a > b and 1 or 0
end

local function compare(a, b)
  if rank(a) ~= rank(b) then return rank(a) - rank(b) end
  if type(a) ~= "table" then return order(a, b) end
  if #a.args ~= #b.args then return #a.args - #b.args end
  local sign = order(a.name, b.name)
  for i = 1, #a.args do
    if sign ~= 0 then break end
    sign = compare(a.args[i], b.args[i])
  end
  return sign
end

local function compareSymbols(a, b)
  if shared.isSymbol(a) and shared.isSymbol(b) then return compare(a[TERM], b[TERM]) end
  error("a symbol can only be compared with a symbol", 0)
end

function Symbol.__tostring(self) return text(self[TERM]) end
function Symbol.__eq(a, b) return shared.isSymbol(a) and shared.isSymbol(b) and compareSymbols(a, b) == 0 end
function Symbol.__lt(a, b) return compareSymbols(a, b) < 0 end
function Symbol.__le(a, b) return compareSymbols(a, b) <= 0 end

local function match(self, name, arity, positive)
  return self.name == name and #self[TERM].args == arity and self.positive == (positive ~= false)
end

function Symbol.__index(self, key)
  local term = self[TERM]
  local kind = typeOf(term)
  if key == "type" then return clingo.SymbolType[kind] end
  if key == "match" then return match end
  if kind == "Number" and key == "number" or kind == "String" and key == "string" then return term end
  if kind ~= "Function" then return nil end
  if key == "name" then return term.name:sub(isNegative(term) and 2 or 1) end
  if key == "arguments" or key == "args" then return shared.map(term.args, shared.symbol) end
  if key == "negative" or key == "positive" then return isNegative(term) == (key == "negative") end
end

function shared.text(value)
  return (type(value) == "string" or type(value) == "number") and tostring(value)
    or error("a string is expected, not " .. tostring(value), 0)
end

function shared.integer(value)
  return math.tointeger(tonumber(value) or 0.5) or error("an integer is expected, not " .. tostring(value), 0)
end

function clingo.Number(number) return shared.symbol(shared.integer(number)) end
function clingo.String(string) return shared.symbol(shared.text(string)) end

function clingo.Function(name, arguments, positive)
  local sign = positive == false and "-" or ""
  return shared.symbol({ name = sign .. shared.text(name), args = shared.map(arguments or {}, shared.term) })
end

function clingo.Tuple(arguments) return clingo.Function("", arguments) end

clingo.Infimum, clingo.Supremum = clingo.Function("#inf"), clingo.Function("#sup")

function clingo.parse_term(written)
  return shared.symbol(shared.ask("parse", shared.text(written)) or error("'" .. written .. "' is no ground term", 0))
end

return shared
