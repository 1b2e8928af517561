"""The journal's atomic steps. An entry's stream id is its sequence number."""

from hansho.journal.calls import Script
from hansho.journal.outbox_scripts import OUTBOX

_JOURNAL = """
local function key(name) return given.journal .. ':' .. name end
local function field(row, name)
  for i = 1, #row[2], 2 do if row[2][i] == name then return row[2][i + 1] end end
end
local function mark_at(seq)
  local row = redis.call('XRANGE', key('permanent'), seq, seq)[1]
    or redis.call('XRANGE', key('passing'), seq, seq)[1]
  return row and field(row, 'mark')
end
local head = redis.call('HMGET', key('head'), 'seq', 'hash', 'mark')
"""

# One JSON text is far quicker to parse in Python than the same rows in Redis's own protocol.
READ = Script(
    _JOURNAL
    + """
local seen = {}
for _, input in ipairs(given.inputs) do
  if redis.call('ZSCORE', key('inputs'), input) then table.insert(seen, input) end
end
local first, last = given.after + 1, given.after + given.size
return cjson.encode({
  head = head, seen = seen, mark = mark_at(given.after),
  permanent = redis.call('XRANGE', key('permanent'), first, last),
  passing = redis.call('XRANGE', key('passing'), first, last)})
"""
)

APPEND = Script(
    _JOURNAL
    + OUTBOX
    + """
if tonumber(head[1] or 0) ~= given.base.seq or (head[3] or '') ~= given.base.mark then
  -- Our own mark there means that this very call was stored and its reply lost.
  return #given.entries > 0 and mark_at(given.head.seq) == given.head.mark
end
for _, input in ipairs(given.inputs) do
  if redis.call('ZSCORE', key('inputs'), input) then return false end
end
for _, entry in ipairs(given.entries) do
  redis.call('XADD', key(entry[2] and 'permanent' or 'passing'), entry[1] .. '-0',
    'format', given.format, 'at', now, 'mark', given.head.mark, unpack(entry[3]))
end
redis.call('HSET', key('head'),
  'format', given.format, 'seq', given.head.seq, 'hash', given.head.hash, 'mark', given.head.mark)
for _, input in ipairs(given.inputs) do redis.call('ZADD', key('inputs'), now, input) end
redis.call('ZREMRANGEBYSCORE', key('inputs'), 0, now - given.inputs_kept)
for _, parcel in ipairs(given.parcels) do enqueue(parcel) end
return true
"""
)

SAVE_SNAPSHOT = Script(
    _JOURNAL
    + """
local kept = tonumber(redis.call('HGET', key('snapshot'), 'seq') or 0)
local mark = mark_at(given.seq)
if given.seq < kept or given.seq > tonumber(head[1] or 0) or (mark and given.mark and mark ~= given.mark) then
  return false
end
return redis.call('HSET', key('snapshot'), 'format', given.format, 'seq', given.seq, 'body', given.body)
"""
)

TRIM = Script(
    _JOURNAL
    + """
local covered = redis.call('HGET', key('snapshot'), 'seq') or 0
local last
for _, row in ipairs(redis.call('XRANGE', key('passing'), '-', covered, 'COUNT', given.page)) do
  if tonumber(field(row, 'at')) > (given.before or now - given.age) then break end
  last = string.match(row[1], '%d+')
end
return last and redis.call('XTRIM', key('passing'), 'MINID', last + 1) or 0
"""
)
