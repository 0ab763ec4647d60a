import type { Group } from './group.js';

/** What a file's groups are called where they have no name. */
export interface Titles {
  /** The file's name, without its extensions. */
  title: string;
  /** Where that says nothing, as `index` does: the name of its folder, or the same again if it has none. */
  folderTitle?: string;
}

/** Gives out names, with a number after one that was given before. */
export function createNamer(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let unique = name;
    for (let count = 2; taken.has(unique); count++) unique = `${name} #${count}`;
    taken.add(unique);
    return unique;
  };
}

const givenName = ({ name }: Group): string | undefined => (name?.trim() ? name : undefined);

/** Names a file's groups. Under a title that says nothing, several are told apart by their functions. */
export function nameGroups(groups: Group[], { title, folderTitle }: Titles): string[] {
  const unnamed = groups.filter((group) => !givenName(group));
  const byFunction = folderTitle !== undefined && (unnamed.length > 1 || folderTitle === title);
  const functionOf = ({ declaredBy, members }: Group): string | false =>
    declaredBy || (members.length === 1 && members[0].name.trim());
  const unique = createNamer();
  return groups.map((group) => unique(givenName(group) ?? ((byFunction && functionOf(group)) || folderTitle || title)));
}
