"""Dispatch: which source is really in use.

The fault trees only ask whether a point *can* be supplied. They take every standby generator as
started, and every open device as closed, once its time has come. The timeline of a cut set, What
if, the capacity review and the simulation must also know what *does* supply it, and they ask here.

- `roles`: what each component is to dispatch, and the order in which sources are preferred. A new
  kind of source is taught there.
- `paths`: the input of a transfer switch that is in use, and a UPS on its stored energy.
- `shortfalls`: whether some feeds give a net enough units and capacity, and what they lack if not.
- `tracing`: the feeds that carry a net, and the trace from a point back to its sources.
- `actions`: what a component does at a moment, such as to start or to transfer, and the words.
- `sequence`: dispatch stage by stage after given failures, on one clock. What if uses it.
- `standby`: dispatch as gates, with no shared clock. The simulation uses it.

The studies differ in these ways, and each has a name:

- `roles.Backup`: in What if a rotary UPS with an engine is a lasting supply, and is not shown as on
  battery. For the others it is stored energy. A flywheel is stored energy for all.
- `roles.is_reserve` and `roles.waits_for_call`: a generator that is not `standby` but has an
  `operate_s` must be called, yet the capacity review lets it share the load.
- `paths.ups_inputs_lost(obey_direction=...)`: for the simulation a UPS has its input even if the
  rules of direction bar its branch. For the capacity review it does not.
- `tracing.components_gained` and `tracing.PreferredPaths`: a timeline follows every live path, and
  What if only as many as are needed.
- `paths.on_second_input` and `standby.StandbyDispatch`: a transfer switch stays on a first input
  that is on battery. In the simulation it is called as soon as that input goes to battery.
- `sequence.DispatchSequence` and `standby.StandbyDispatch`: What if starts no generator that cannot
  help, such as one that is too small. The simulation starts each one whose normal supply is lost.
- `standby.StandbyDispatch`: the simulation builds a second one for the shed loads, with holds of
  its own, so that their batteries drain while the standby generators run.
"""
