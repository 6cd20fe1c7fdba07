import { fontArrivals } from '../../widgets/base/built-in-fonts.ts';
import type { WidgetHost } from '../../widgets/index.ts';
import type { CabbageApi } from '../bridge/api.ts';
import type { Connection } from '../bridge/bridge.ts';
import type { HostMessage } from '../bridge/messages.ts';
import { hasErrors, messageOf } from '../format/diagnostic.ts';
import type { Unsubscribe } from '../format/emitter.ts';
import type { PropsOf } from '../format/interface/schema.ts';
import type { Widget } from '../format/model.ts';
import type { fileButton } from '../format/widgets/buttons.ts';
import type { form } from '../format/widgets/panels.ts';
import { hostCabbage2 } from './legacy/index.ts';
import type { RuntimeModel } from './model/runtime-model.ts';
import { MotionCanvas } from './motion/motion-canvas.ts';
import './sandbox/custom-widget.ts';
import { SandboxSlot } from './sandbox/slot.ts';
import type { Session } from './session.ts';
import { Stage } from './stage.ts';
import { Typefaces } from './typeface.ts';

export type FormProps = PropsOf<typeof form>;

/** A session's widgets on screen: it joins the stage to the bridge, and is the host that the widgets see. */
export class View implements WidgetHost {
  readonly root = document.createElement('div');
  readonly stage: Stage;
  readonly session: Session;
  readonly motion = new MotionCanvas(this.root, () => this.stage.cover);
  readonly #widgets = document.createElement('div');
  readonly #customInterface = new SandboxSlot(this.root);
  readonly #connection: Connection;
  readonly #subscriptions: Unsubscribe[];
  readonly #typefaces: Typefaces;
  /** The file that the form's `typeface` named when the widgets were last drawn. */
  #typefaceName = '';
  #scale = 1;

  constructor(session: Session, formChanged: () => void) {
    this.session = session;
    const refresh = (): void => this.stage.refresh();
    this.#typefaces = new Typefaces(session.media, refresh, (message) => session.notify('info', message));
    // Isolated, or it would take the clicks meant for widgets with a negative zIndex.
    this.#widgets.style.cssText = 'position:absolute;inset:0;isolation:isolate';
    this.stage = new Stage(this.#widgets, session.store, this);
    this.#connection = session.bridge.connect(
      (message) => {
        this.stage.deliver(message);
        if (message.command !== 'propsUpdate' || message.props.type !== 'form') return;
        this.#chooseTypeface();
        formChanged();
      },
      { builtIn: true },
    );
    const rebuild = (): void => {
      this.stage.rebuild();
      this.#chooseTypeface();
      this.cabbage.isReadyToLoad();
      formChanged();
    };
    this.#subscriptions = [
      session.store.events.subscribe(({ type }) => type === 'widgets' && rebuild()),
      session.project.files.changes.subscribe(({ path }) => {
        if (path === session.project.main) return;
        this.#typefaces.review();
        refresh();
      }),
      fontArrivals.subscribe(refresh),
      session.events.subscribe(({ type }) => type === 'instrument' && this.#chooseInterface()),
      hostCabbage2(this.root, session),
    ];
    rebuild();
    this.#chooseInterface();
  }

  get cabbage(): CabbageApi {
    return this.#connection.cabbage;
  }

  get model(): RuntimeModel {
    return this.session.model;
  }

  get form(): FormProps | undefined {
    const first = this.session.store.declared[0]?.props;
    return first && (this.session.store.widgets.node(first.id)?.props as (Widget & FormProps) | undefined);
  }

  get typeface(): string | undefined {
    return this.#typefaceName === '' ? undefined : this.#typefaces.family(this.#typefaceName, 'fitted');
  }

  get scale(): number {
    return this.#scale;
  }

  set scale(scale: number) {
    if (scale === this.#scale) return;
    this.#scale = scale;
    this.stage.refresh();
  }

  /** Shows a message that a script passed to `window.hostMessageCallback` itself. No value goes to Csound. */
  show(message: HostMessage): void {
    if (message.command !== 'updateWidget' && message.command !== 'widgetUpdate') this.stage.deliver(message);
    else if ('value' in message) this.stage.deliver({ ...message, command: 'widgetUpdate' });
    else this.cabbage.sendWidgetUpdate({ ...(JSON.parse(message.widgetJson) as object), id: message.id });
  }

  projectFont(file: string): string | undefined {
    return this.#typefaces.family(file, 'plain');
  }

  fileUrl(name: string): string | undefined {
    return this.session.media.url(name);
  }

  fileText(name: string): string | undefined {
    return this.session.media.text(name);
  }

  dropFiles(channel: string, transfer: DataTransfer): void {
    const { store, chooser } = this.session;
    const button = store.widgets.boundTo(channel)[0]?.widget as (Widget & PropsOf<typeof fileButton>) | undefined;
    if (!button) return;
    chooser.drop(channel, transfer, button).then(
      (path) => path !== undefined && this.cabbage.sendControlData({ channel, value: path }),
      (error: unknown) => this.session.notify('error', messageOf(error)),
    );
  }

  output(): AudioNode | undefined {
    return this.session.engines.live.output;
  }

  dispose(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    this.#connection.close();
    this.motion.dispose();
    this.#typefaces.dispose();
    this.#customInterface.clear();
    this.root.remove();
  }

  #chooseTypeface(): void {
    const name = this.form?.typeface ?? '';
    if (name === this.#typefaceName) return;
    this.#typefaceName = name;
    this.stage.refresh();
  }

  /** Shows the project's own page in place of the widgets, when it has one. */
  #chooseInterface(): void {
    const { customInterface: entry, diagnostics } = this.session.instrument;
    if (hasErrors(diagnostics) && this.root.hasChildNodes()) return;
    if (entry === undefined) {
      this.#customInterface.clear();
      if (!this.#widgets.parentNode) this.root.append(this.#widgets);
    } else {
      this.#widgets.remove();
      this.#customInterface.show(this.session, { entry, title: this.form?.caption || 'Instrument' });
    }
  }
}
