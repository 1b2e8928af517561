from tests.support.store import redis, redis_url, store_server  # noqa: F401
