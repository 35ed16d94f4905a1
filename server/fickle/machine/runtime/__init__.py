"""The machine itself: its state, the rules for one step, and running one schedule.

`code` defines compiled bodies and the layout of objects, and `image` holds those of one program. `heap` and
`state` define what changes in a run. Compiled code changes it by calling `rules` and `calls`, which raise the
exceptions of `outcomes` when a step cannot simply go on. `schedulers` chooses which thread steps next, with
the help of `waiting_room` and `idling`. `snapshot` turns a state into a value that can be compared.
"""
