// What is compacted: the parser and XPath, whose size in a bundle has a bound.

const ENGINES = [
  'core/(platform|resources)',
  'xml/(parser|serializer|settling|source|tree|validation|xinclude)',
  'xpath/(compiler|model|syntax)',
];

export const SETTINGS = {
  /** The files whose exports are public. */
  entries: /\/src\/(\w+\/)?index\.ts$/,
  /** The files whose internal classes are changed. */
  classes: /\/src\/(core|host|xml|xpath)\//,
  /** Shortened in objects of every kind. None may be a name that another thread, a file or a library has. */
  properties: `uses predicates single positional steps axis primary repeated walked
    reference external declaredExternally notation resumeAt outer mark reading simplify byteOrderMark holder
    maxCacheFileSize maxCacheFiles cacheTimeout configurationVersion checkedAt changedAt`.split(/\s+/),
  /** The files that only get values of the declared types. Those left out check what a program passes. */
  checked: new RegExp(`/src/(${ENGINES.join('|')})/(?!(plain|create|edit|fragment)\\.)`),
};
