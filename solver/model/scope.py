"""Which shops a method, bound or shortcut is valid for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from solver.model.features import RELEASES, Feature, ready_at
from solver.model.shop import Shop

# A condition on the plain shop's own values. It gives words that follow "The method", or None if it is met.
Need = Callable[[Shop], str | None]

DUE_DATE_NOISE = 1e-9


@dataclass(frozen=True)
class Scope:
    """A feature that is not listed is declined, so a new rule can never make an old proof false."""

    handles: Mapping[Feature, str] = field(default_factory=dict)  # each with the reason why the result stays valid
    needs: tuple[Need, ...] = ()

    def refusal(self, shop: Shop) -> str | None:
        """Why the shop is out of scope; None if it is within."""
        for feature, refusal in shop.features.items():
            if feature not in self.handles:
                return refusal
        return next((words for need in self.needs if (words := need(shop))), None)

    def covers(self, shop: Shop) -> bool:
        """Whether the shop is within scope."""
        return self.refusal(shop) is None

    def needing(self, *needs: Need) -> "Scope":
        """The same scope with further conditions."""
        return replace(self, needs=(*self.needs, *needs))


def equal_weights(shop: Shop) -> str | None:
    """All lots have one Weight."""
    weights = len({lot.weight for lot in shop.parts})
    return f"needs equal weights; this shop has {weights} different ones" if weights > 1 else None


def early_as_late(shop: Shop) -> str | None:
    """Each lot's Earliness weight is its Weight."""
    lot = next((lot for lot in shop.parts if lot.early_weight != lot.weight), None)
    return f"needs early to cost as much as late; for lot {lot.name} it does not" if lot else None


def common_due(shop: Shop) -> str | None:
    """All lots have one due date."""
    dues = {lot.due for lot in shop.parts}
    return f"needs one due date for all lots; this shop has {len(dues)}" if len(dues) > 1 else None


def loose_due(shop: Shop) -> str | None:
    """The common due date never binds. With equal weights, some best plan has at most half the lots before it."""
    cycles = sorted((shop.batch_length(shop.ovens[0].name, [lot.name]) for lot in shop.parts), reverse=True)
    loose = ready_at(shop) + sum(cycles[: len(cycles) // 2 + 1])
    due = shop.parts[0].due or 0
    if due < loose - DUE_DATE_NOISE:
        return f"needs a loose due date, {shop.when(loose)} or later; this shop's is {shop.when(due)}"
    return None


def at_most(lots: int) -> Need:
    """The shop has no more lots than this."""

    def need(shop: Shop) -> str | None:
        return f"takes at most {lots} lots; this shop has {len(shop.parts):,}" if len(shop.parts) > lots else None

    return need


def alike(field_name: str, title: str) -> Need:
    """All lots have the same value in this field, whose column has this title."""

    def need(shop: Shop) -> str | None:
        values = len({getattr(lot, field_name) for lot in shop.parts})
        return f"needs the same {title} for all lots; this shop has {values} different ones" if values > 1 else None

    return need


def all_finished(shop: Shop) -> str | None:
    """Every lot goes onto the station."""
    lot = next((lot for lot in shop.parts if not lot.finishing_time), None)
    return f"needs a Finishing time for every lot; lot {lot.name} has none" if lot else None


# The shops of the papers. In all of them, any lots that fit may share a batch.
PLAIN_SHOP = Scope()
PLAIN_WITH_RELEASES = Scope({RELEASES: "Batches are timed by the shared timing rule."})
COMPLETION_PATH = PLAIN_SHOP.needing(equal_weights)
DUE_DATE_PATH = COMPLETION_PATH.needing(early_as_late, common_due)
TWO_STAGE_LINE = PLAIN_SHOP.needing(
    alike("size", "Size"), alike("oven_time", "Oven time"), alike("max_wait", "Max wait"), all_finished
)
