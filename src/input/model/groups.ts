import type { WellGroup } from '../../reservoir/wells/management.js';

export interface Group {
  readonly index: number;
  /** The field has none. */
  parent?: Group;
  efficiency: number;
  /** Replaced, never changed, as earlier report steps share it. */
  controls: WellGroup['controls'];
}

/** The tree of groups as the schedule has left it so far. The field is group 0. */
export class Groups {
  readonly byName = new Map<string, Group>();

  constructor() {
    this.add('FIELD');
  }

  /** The group of this name; a new one goes under the field. */
  add(name: string): Group {
    const { byName } = this;
    const group = byName.get(name) ?? { index: byName.size, parent: byName.get('FIELD'), efficiency: 1, controls: {} };
    byName.set(name, group);
    return group;
  }

  /** From the field down to the named group. */
  lineage(name: string): WellGroup[] {
    const path: Group[] = [];
    for (let group = this.byName.get(name); group; group = group.parent) path.push(group);
    let efficiency = 1;
    return path.reverse().map(({ index, controls, efficiency: own }) => {
      efficiency *= own;
      return { index, efficiency, controls };
    });
  }
}
