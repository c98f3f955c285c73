// cosmiconfig ships this class without typings.
declare module 'cosmiconfig/dist/ExplorerSync.js' {
  import type { OptionsSync, PublicExplorerSync } from 'cosmiconfig';

  export const ExplorerSync: new (
    options: Omit<OptionsSync, 'stopDir'> & { moduleName: string; metaConfigFilePath: null },
  ) => PublicExplorerSync;
}
