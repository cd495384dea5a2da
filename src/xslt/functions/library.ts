/** @module The functions that a stylesheet has beyond XPath's own. */

import { isQName } from '../../xml/characters.js';
import { expandedName, type Name } from '../../xml/tree/names.js';
import { asString, expression, type Expression, Uses } from '../../xpath/compiler/expression.js';
import { coreFunction } from '../../xpath/compiler/functions.js';
import { compileCall, type Definition } from '../../xpath/compiler/library.js';
import { expand } from '../../xpath/compiler/scope.js';
import type { CallSite } from '../compiler/extensions.js';
import type { Transformation } from '../runtime/transformation.js';
import { dynamicError, type StyleElement, XSLT_NAMESPACE } from '../stylesheet/element.js';
import { isInstruction } from '../stylesheet/vocabulary.js';
import { commonFunctions, mathFunctions, setFunctions } from './exslt.js';
import { stringFunctions } from './exslt-strings.js';
import { xsltFunctions } from './xslt.js';

let library: Map<string, Definition<StyleElement>> | undefined;

function functionNamed(name: string): Definition<StyleElement> | undefined {
  if (library === undefined) {
    const xalan = { nodeset: commonFunctions()['node-set'] };
    const byNamespace: Record<string, Record<string, Definition<StyleElement>>> = {
      '': xsltFunctions(),
      'http://exslt.org/common': commonFunctions(),
      'http://exslt.org/math': mathFunctions(),
      'http://exslt.org/sets': setFunctions(),
      'http://exslt.org/strings': stringFunctions(),
      'http://xml.apache.org/xalan': xalan,
      'http://xml.apache.org/xslt': xalan,
      'urn:schemas-microsoft-com:xslt': { 'node-set': xalan.nodeset },
    };
    library = new Map<string, Definition<StyleElement>>();
    for (const [uri, functions] of Object.entries(byNamespace)) {
      for (const [local, definition] of Object.entries(functions)) library.set(expandedName(uri, local), definition);
    }
  }
  return library.get(name);
}

/** A function that the stylesheet defines or that an extension gives. */
function addedFunction(name: string, { compiler: { symbols } }: CallSite): Definition<CallSite> | undefined {
  return symbols.functions.get(name) ?? symbols.extensions?.functions.get(name) ?? INQUIRIES.get(name);
}

function functionAvailable([arg]: Expression[], site: CallSite): Expression {
  const nameOf = asString(arg);
  return expression('boolean', arg.uses, (node, context) => {
    const qname = nameOf(node, context).trim();
    if (!isQName(qname)) return false;
    const name = expand(qname, site.element);
    return (coreFunction(qname) ?? functionNamed(name) ?? addedFunction(name, site)) !== undefined;
  });
}

function elementAvailable([arg]: Expression[], { element, compiler }: CallSite): Expression {
  const nameOf = asString(arg);
  return expression('boolean', arg.uses, (node, context) => {
    const [local, prefix = ''] = nameOf(node, context).trim().split(':').reverse();
    const uri = element.namespaces.get(prefix) ?? '';
    const extension = compiler.symbols.extensions?.instructions.get(expandedName(uri, local));
    if (extension === undefined) return uri === XSLT_NAMESPACE && isInstruction(local);
    return extension.isAvailable?.(context as Transformation) ?? true;
  });
}

const INQUIRIES = /* @__PURE__ */ new Map([
  ['function-available', { least: 1, most: 1, compile: functionAvailable }],
  ['element-available', { least: 1, most: 1, compile: elementAvailable }],
]);

/** A function that we do not have is an error only if it is called, so that `function-available()` can guard it. */
export function compileXsltCall(name: Name, args: Expression[], site: CallSite): Expression {
  const key = expandedName(name.uri, name.local);
  const added = addedFunction(key, site);
  if (added !== undefined) return compileCall(name.qname, added, args, site);
  const definition = functionNamed(key);
  if (definition !== undefined) return compileCall(name.qname, definition, args, site.element);
  const message =
    name.uri === '' ? `there is no function named ${name.qname}()` : `the function ${name.qname}() is not available`;
  return expression('any', Uses.Nothing, () => dynamicError(message));
}
