"""Rebuilds each headquarters' config when its files or its people's Slack accounts change."""

import asyncio
from collections.abc import Sequence

from redis.asyncio import Redis

from hansho.service.configs import ConfigLoader
from hansho.slack.directory import Directory
from hansho.slack.workspace import Workspace


class Reloader:
    def __init__(self, configs: ConfigLoader, workspaces: Sequence[Workspace], redis: Redis) -> None:
        self._configs, self._redis = configs, redis
        self._directories = {workspace: Directory(redis, workspace.name) for workspace in workspaces}

    async def recall_accounts(self) -> None:
        """Loads the accounts cached in Redis, so that the mayor is known even while Slack is down."""
        for workspace, directory in self._directories.items():
            if mails := self._mails(workspace):
                await directory.recall(mails)
                await self._adopt(workspace)

    async def match_accounts(self) -> None:
        """Asks all workspaces at once, so that no town's mayor is unknown while another's Slack is slow."""
        await asyncio.gather(*map(self._match, self._directories))

    async def _match(self, workspace: Workspace) -> None:
        if await self._directories[workspace].refresh(workspace.client, self._mails(workspace)):
            await self._adopt(workspace)

    async def reload_files(self) -> None:
        if await asyncio.to_thread(self._configs.refresh):
            for workspace in self._directories:
                await self._adopt(workspace)
        await self._configs.keep(self._redis)

    def _mails(self, workspace: Workspace) -> set[str]:
        return self._configs.mails(tenant.site for tenant in workspace.tenants.values())

    async def _adopt(self, workspace: Workspace) -> None:
        for tenant in workspace.tenants.values():
            await tenant.processor.turns.between_steps()
            accounts = self._directories[workspace].accounts
            tenant.adopt(self._configs.build(tenant.site, accounts))
            unmatched = (p.mail.lower() for p in tenant.config.staff.people if p.mail and not p.slack_id)
            tenant.is_matching = any(mail not in accounts for mail in unmatched)
