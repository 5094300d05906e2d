-- wrk script. Arguments: the number of pages, and a mode.
--   pages    every page in turn, in an order that jumps about the site
--   checked  the same, and each body is looked at
--   once     each page once, checked
--   misses   a path never asked for before
--   queries  a real page with a query never asked for before
local langs = { "en", "de", "fr" }
local pages, mode, head, sent, received = 0, "", "", 0, 0
local threads = {}
wrong = 0

local function check(status, _, body)
  local title = body:match("<h1>Page (%d+)</h1>")
  if status ~= 200 or not title or not body:find('/fr/page-' .. title .. '">fr', 1, true) or #body < 5500 then
    wrong = wrong + 1
  end
  received = received + 1
  if mode == "once" and received >= pages then
    io.write(string.format('{"requests":%d,"wrong":%d}\n', received, wrong))
    os.exit(0)
  end
end

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  pages, mode = tonumber(args[1]), args[2]
  head = " HTTP/1.1\r\nHost: localhost\r\n" .. (args[3] and "Accept-Encoding: " .. args[3] .. "\r\n" or "") .. "\r\n"
  sent = mode == "once" and 0 or os.time() % 100000 * 100000
  if mode == "checked" or mode == "once" then response = check end
end

function request()
  sent = sent + 1
  local n = sent * 7919 % pages
  local path = "/" .. langs[n % 3 + 1] .. "/page-" .. math.floor(n / 3)
  if mode == "misses" then path = path .. "-" .. sent end
  if mode == "queries" then path = path .. "?q=" .. sent end
  return "GET " .. path .. head
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('{"requests":%d,"rate":%f,"p99":%f,"failed":%d,"refused":%d,"wrong":%d}\n',
    summary.requests, summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000,
    errors.connect + errors.read + errors.write + errors.timeout, errors.status, threads[1]:get("wrong")))
end
