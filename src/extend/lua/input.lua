-- Standard input, as `io.read` and `io.lines` give it.
-- luacheck: ignore 122
local shared = ...
local type = shared.type

-- What has come, and the place of the first byte that is not read.
local text, at = "", 1

-- Waits until the test passes, and tells whether that was before the end of the input.
local function fill(isEnough)
  while not isEnough() do
    local more = shared.ask("read")
    if not more then return false end
    text, at = text:sub(at) .. more, 1
  end
  return true
end

local function has(count)
  return fill(function() return #text - at + 1 >= count end)
end

local function take(count)
  at = at + count
  return text:sub(at - count, at - 1)
end

local function accept(class)
  return has(1) and text:find("^" .. class, at) and take(1) or ""
end

local function acceptAll(class)
  local run = ""
  for piece in accept, class do
    if piece == "" then return run end
    run = run .. piece
  end
end

local function line(keepsBreak)
  if not has(1) then return nil end
  if not fill(function() return text:find("\n", at, true) end) then return take(#text - at + 1) end
  return take(text:find("\n", at, true) - at + 1):sub(1, keepsBreak and -1 or -2)
end

local FORMATS = {
  l = function() return line(false) end,
  L = function() return line(true) end,
  a = function()
    local pieces = { take(#text - at + 1) }
    for more in shared.ask, "read" do pieces[#pieces + 1] = more end
    return table.concat(pieces)
  end,
  n = function()
    acceptAll("%s")
    local numeral = accept("[+-]") .. accept("0")
    local radix = numeral:find("0") and accept("[xX]") or ""
    local digit, exponent = radix == "" and "%d" or "%x", radix == "" and "[eE]" or "[pP]"
    numeral = numeral .. radix .. acceptAll(digit)
    if accept("%.") ~= "" then numeral = numeral .. "." .. acceptAll(digit) end
    local mark = numeral:find(digit) and accept(exponent) or ""
    return tonumber(mark == "" and numeral or numeral .. mark .. accept("[+-]") .. acceptAll("%d"))
  end,
}

local function readOne(format)
  if math.type(format) == "integer" and format >= 0 then
    has(math.max(1, format))
    return at <= #text and take(math.min(format, #text - at + 1)) or nil
  end
  local reader = type(format) == "string" and FORMATS[format:match("^%*?(.?)")]
  return (reader or error("io.read has no format " .. tostring(format), 0))()
end

function io.read(...)
  local values = ... == nil and { "l" } or { ... }
  for i, format in ipairs(values) do
    values[i] = readOne(format)
    if values[i] == nil then return table.unpack(values, 1, i) end
  end
  return table.unpack(values)
end

local read = io.read

local function lines(_, ...)
  local formats = { ... }
  return function() return read(table.unpack(formats)) end
end

io.stdin = shared.only("io.stdin", { read = function(_, ...) return read(...) end, lines = lines })

function io.lines(path, ...)
  return path and shared.ask("refuse", "io.lines of a file") or lines(nil, ...)
end

return shared
