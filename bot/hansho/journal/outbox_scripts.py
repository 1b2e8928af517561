"""The outbox's atomic steps. Each change is numbered and put on a stream, which the couriers follow."""

from hansho.journal.calls import Script

OUTBOX = """
local function find(outbox, id)
  local text = redis.call('HGET', outbox .. ':waiting', id)
  return text and cjson.decode(text)
end
local function store(outbox, id, slip, news)
  local serial, text = redis.call('INCR', outbox .. ':serial'), ''
  if slip then
    slip.order = slip.order or serial
    text = cjson.encode(slip)
    redis.call('HSET', outbox .. ':waiting', id, text)
  else
    redis.call('HDEL', outbox .. ':waiting', id)
  end
  redis.call('XADD', outbox .. ':changes', 'MAXLEN', '~', 2000, serial .. '-0',
    'change', cjson.encode({id, text, news or ''}))
  redis.call('EXPIRE', outbox .. ':changes', 60)
end
local function fresh(from, priority)
  return {format = from.format, id = from.id, parcel = from.parcel,
    priority = priority, since = now, due = now}
end
local function enqueue(new)
  local priority = new.parcel.priority
  local slip = find(new.outbox, new.id) or fresh(new, priority)
  if priority < slip.priority then slip.priority, slip.order = priority, nil end
  if slip.holder then slip.again = math.min(slip.again or priority, priority) end
  new.parcel.only_update = new.parcel.only_update and slip.parcel.only_update
  slip.parcel, slip.unsure = new.parcel, slip.unsure or new.unsure
  store(new.outbox, new.id, slip)
end
"""

ENQUEUE = Script(OUTBOX + "for _, parcel in ipairs(given.parcels) do enqueue(parcel) end")

LOAD = Script(
    """
local serial = tonumber(redis.call('GET', given.outbox .. ':serial') or 0)
return cjson.encode({now, serial, redis.call('HVALS', given.outbox .. ':waiting')})
"""
)

CLAIM = Script(
    OUTBOX
    + """
local slip = find(given.outbox, given.id)
if not slip then return false end
if slip.holder ~= given.holder then
  if slip.due > now and (slip.holder or not slip.aside) then return false end
  -- A holder that never reported back may have sent it.
  if slip.holder then slip.unsure = true end
  slip.holder, slip.due, slip.again = given.holder, now + given.hold, nil
  store(given.outbox, given.id, slip)
end
return {cjson.encode(slip), redis.call('HGET', given.outbox .. ':receipts', given.id)}
"""
)

_HELD = (
    OUTBOX
    + """
local slip = find(given.outbox, given.id)
if not slip or slip.holder ~= given.holder then return false end
"""
)

RENEW = Script(
    _HELD
    + """
slip.due = now + given.hold
store(given.outbox, given.id, slip)
return true
"""
)

PUT_BACK = Script(
    _HELD
    + """
for name, value in pairs(given.changes) do slip[name] = value end
slip.holder, slip.tried, slip.due = nil, now, now + given.pause
store(given.outbox, given.id, slip, given.news)
return true
"""
)

FINISH = Script(
    _HELD
    + """
if given.receipt then redis.call('HSET', given.outbox .. ':receipts', given.id, given.receipt) end
store(given.outbox, given.id, slip.again and fresh(slip, slip.again), given.news)
return true
"""
)

NOTE_FAILURE = Script(
    """
redis.call('ZADD', given.outbox .. ':failures', now, given.problem)
redis.call('ZREMRANGEBYSCORE', given.outbox .. ':failures', 0, now - given.shown)
"""
)
