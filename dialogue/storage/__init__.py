"""Confirmed forms. A form is on the disk, in one transaction, before `save` returns its code."""

from dialogue.storage.forms import Delivery, FormStore, SavedForm, new_key

__all__ = ["Delivery", "FormStore", "SavedForm", "new_key"]
