"""Showing a handler's reply to the one person who asked."""

from typing import Any

from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.webhook.async_client import AsyncWebhookClient

from hansho.slack.scene import Card, Form, Scene


def as_form(card: Card, scene: Scene) -> Form:
    return Form("notice", scene.words("menu.title"), card.blocks)


async def send(client: AsyncWebClient, body: dict[str, Any], scene: Scene, reply: Card | Form) -> None:
    view, channel = body.get("view") or {}, (body.get("channel") or {}).get("id") or body.get("channel_id")
    if event := body.get("event"):
        await _answer_event(client, event, scene, reply)
    elif isinstance(reply, Card) and channel:
        await _whisper(client, body, channel, scene, reply)
    else:
        form = as_form(reply, scene) if isinstance(reply, Card) else reply
        if view.get("type") == "modal" and body.get("type") == "block_actions":
            await client.views_update(view_id=view["id"], view=form.view(scene))
        else:
            await client.views_open(trigger_id=body["trigger_id"], view=form.view(scene))


async def _answer_event(
    client: AsyncWebClient, event: dict[str, Any], scene: Scene, reply: Card | Form
) -> None:
    if isinstance(reply, Form):
        reply = Card.saying(scene.words("menu.use_the_command"))
    text, blocks = reply.finished(scene)
    if reply.is_home:
        await client.views_publish(user_id=event["user"], view={"type": "home", "blocks": blocks})
        return
    thread = event.get("thread_ts") or (event["ts"] if event["type"] == "app_mention" else None)
    await client.chat_postMessage(channel=event["channel"], thread_ts=thread, text=text, blocks=blocks)


async def _whisper(
    client: AsyncWebClient, body: dict[str, Any], channel: str, scene: Scene, card: Card
) -> None:
    text, blocks = card.finished(scene)
    user = body.get("user_id") or body["user"]["id"]
    try:
        await client.chat_postEphemeral(channel=channel, user=user, text=text, blocks=blocks)
    except SlackApiError:
        # The response URL also works where the bot is no member, and has no rate limit in common.
        if not body.get("response_url"):
            raise
        hook = AsyncWebhookClient(body["response_url"], session=client.session, retry_handlers=[])
        await hook.send(text=text, blocks=blocks, response_type="ephemeral", replace_original=False)
