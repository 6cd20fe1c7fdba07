/** What the package's declarations need of Lit, which is bundled and so is not there to be imported. */

export declare class LitElement extends HTMLElement {
  readonly updateComplete: Promise<boolean>;
}
export type PropertyValues<_Element = unknown> = ReadonlyMap<PropertyKey, unknown>;
export type TemplateResult<_Kind = unknown> = object;
export type CSSResult = object;
export type CSSResultGroup = object;
export declare const nothing: unique symbol;
export type ReactiveController = object;
export type ReactiveControllerHost = object;
export type StyleInfo = object;
