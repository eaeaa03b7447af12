import type { CSSResultGroup, PropertyValues, TemplateResult } from 'lit';
import type { AnyBridge } from '../bridges/bridge.js';
import { BRIDGES } from '../bridges/bridges.js';
import type { Device } from '../bridges/device.js';
import { requireApi } from '../devices/access.js';
import { chooseDevice } from '../devices/chooser.js';
import type { Display } from '../display/types.js';
import { toOledError, type OledError } from '../errors.js';
import { registerFonts } from '../fonts/faces.js';
import { doubts } from '../panels/doubts.js';
import type { DisplayOptions } from '../settings/options.js';
import { resolveBridge, resolvePicture, resolveSettings } from '../settings/settings.js';
import { isBlank } from '../settings/values.js';
import { warningText, type OledWarning } from '../warnings.js';
import { ActiveErrors, type ErrorSource } from './active-errors.js';
import { ActiveWarnings, type WarningSource } from './active-warnings.js';
import { DisplayHolder } from './display-holder.js';
import { ContentElement } from './content-attributes.js';
import { ContentRenderer, type RendererListener } from '../content/renderer.js';
import { LayoutBox, layoutBoxStyles } from '../content/layout-box.js';
import { resolveLayout } from '../content/layout-options.js';
import { DefinitionLoader } from './definition-loader.js';
import { emit, type PanelState } from './events.js';
import { optionsOf } from './options.js';
import { Preview } from './preview.js';
import { controlStyles, panelStyles } from './styles.js';
import { view } from './view.js';

/**
 * Shows its content on an OLED module, and follows every change to it.
 *
 * @tag oled-panel
 *
 * @slot - The content: HTML, or a canvas, image, video, SVG or text.
 * @slot connect - Replaces the Connect button.
 * @slot disconnect - Replaces the Disconnect button.
 * @slot idle - Replaces the message for that state. So do `searching`, `connecting`, `connected` and `suspended`.
 * @slot error - Replaces the message of an error.
 * @slot unsupported - Replaces the message for a browser without the API, or an insecure page.
 * @slot help - Replaces the checklist that follows an empty chooser.
 *
 * @fires {CustomEvent<PanelState>} oled-state - The state changed. `detail` is the new one.
 * @fires {CustomEvent<OledError>} oled-error - Something failed. `detail` is the `OledError`. A failure that repeats fires once.
 * @fires {CustomEvent<OledWarning>} oled-warning - Something may make the picture wrong. `detail` has a `code`, a `message` and a `remedy`.
 * @fires {CustomEvent<FrameInfo>} oled-frame - A frame reached the panel. `detail` has its bytes and rectangles, and the totals.
 *
 * @csspart glass - The frame around the preview.
 * @csspart preview - The preview's canvas.
 * @csspart controls - The row with the button and the message.
 * @csspart button - Each button.
 * @csspart message - The state or error.
 * @csspart warning - What to know before wiring this bridge.
 * @csspart help - The checklist.
 * @csspart retry - The checklist's button.
 *
 * @cssprop --oled-scale - CSS pixels for each panel pixel. The default is 3. A `width` on the element also works.
 * @cssprop --oled-accent - The buttons' colour.
 * @cssprop --oled-on-accent - The buttons' text colour.
 * @cssprop --oled-bezel - The colour around the preview.
 * @cssprop --oled-outline - The colour of the rectangles from `show-rects`.
 * @cssprop --oled-radius - The radius of corners.
 */
export class OledPanel extends ContentElement {
  static override styles: CSSResultGroup = [controlStyles, panelStyles, layoutBoxStyles];

  readonly #errors = new ActiveErrors();
  readonly #warnings = new ActiveWarnings();
  readonly #loader = new DefinitionLoader(() => this.#apply());
  readonly #holder = new DisplayHolder({
    change: () => this.#displayChanged(),
    error: (error) => this.#setError('connection', error),
    closedByPage: () => (this.#released = true),
    frame: (info) => {
      if (this.showRects) this.#preview?.outline(info.rects);
      emit(this, 'oled-frame', info);
    },
  });
  readonly #listener: RendererListener = {
    frame: (frame, dither, filmed) => {
      const changed = this.#preview!.show(frame, dither);
      if (changed || this.#resend) this.#holder.draw(frame, dither, filmed);
      this.#resend = false;
      return changed;
    },
    isDark: () => this.#preview!.dark,
    error: (error) => this.#setError('content', error),
    litShares: (boxes) => this.#preview!.litShares(boxes),
    warnings: (warnings) => this.#setWarnings('content', warnings),
  };
  #layoutBox: LayoutBox | undefined;
  #renderer: ContentRenderer | undefined;
  #preview: Preview | undefined;
  #chosen: Device | undefined;
  #state: PanelState = 'idle';
  #resend = false;
  #helping = false;
  /** The user disconnected, which overrides `autoconnect` and `device`. */
  #released = false;
  #inPage = false;

  /** `idle`, `searching`, `connecting`, `connected`, `busy`, `reconnecting`, `suspended` or `error`. Also an attribute, for CSS. */
  get state(): PanelState {
    return this.#state;
  }

  /** What is wrong now, if anything. Of several things, it is the latest. */
  get error(): OledError | undefined {
    return this.#errors.all[0];
  }

  /** The [warnings](troubleshooting.md#warning-codes) that hold now. Each ends when its cause does. */
  get warnings(): readonly OledWarning[] {
    return this.#warnings.all;
  }

  /** The driver's display, for its `stats`, `sleep` and `diagnostics`. Most attribute changes replace it. */
  get display(): Display | undefined {
    return this.#holder.display;
  }

  /** Opens the device chooser. Call it from a click. A failure arrives as `oled-error`. */
  async connect(): Promise<void> {
    this.#helping = false;
    this.#setError('chooser', undefined);
    try {
      // A device that the page supplied needs no chooser to come back.
      const released = this.#released || this.display?.closing;
      const hasChooser = BRIDGES[resolveBridge(this.bridge)].api !== 'none';
      const supplied = (released || !hasChooser) && this.device !== this.#chosen && this.device;
      const device =
        supplied || (await chooseDevice({ bridge: this.bridge!, usbId: this.usbId, navigator: this.navigator }));
      this.#helping = !device;
      if (device) this.#released = false;
      if (device && !supplied) this.device = this.#chosen = device;
    } catch (error) {
      this.#setError('chooser', toOledError(error));
      // It has been announced, and nothing is left wrong with a panel that runs.
      if (this.#state === 'connected') this.#setError('chooser', undefined);
    }
    this.requestUpdate();
    await this.updateComplete;
    this.#apply();
  }

  /** Powers the panel down and releases the device, until `connect` or a new `device`. */
  async disconnect(): Promise<void> {
    this.#released = true;
    const closed = this.#holder.close();
    this.#errors.set('chooser', undefined);
    this.#displayChanged();
    await closed;
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    this.#inPage = true;
    registerFonts(this.ownerDocument);
    this.#layoutBox ??= new LayoutBox(this.renderRoot as ShadowRoot);
    this.#sizeLayoutBox();
    this.#apply();
  }

  /** @internal */
  override requestUpdate(...options: Parameters<ContentElement['requestUpdate']>): void {
    super.requestUpdate(...options);
    if (['panel', 'rotation', 'content'].includes(options[0] as string) && #layoutBox in this) this.#sizeLayoutBox();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#holder.closeIfGone(() => !this.isConnected);
    setTimeout(() => {
      if (this.isConnected) return;
      this.#inPage = false;
      this.#preview?.stop();
      this.#renderer?.stop();
      this.#loader.stop();
      this.#errors.set('definition', undefined);
      this.#displayChanged();
    });
  }

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    // A device that was chosen for one bridge is no use to another.
    if (changed.has('bridge') && !changed.has('device') && this.device === this.#chosen)
      this.device = this.#chosen = undefined;
    if (changed.has('device') || changed.has('autoconnect')) this.#released = false;
    if (changed.has('bridge') || changed.has('device')) this.#errors.set('chooser', undefined);
  }

  protected override updated(changed: PropertyValues): void {
    const first = !this.#preview;
    this.#preview ??= new Preview(this.renderRoot.querySelector('canvas')!);
    this.#renderer ??= new ContentRenderer(this, this.#layoutBox!, this.#listener);
    if (first || changed.size > 0) this.#apply();
  }

  protected override render(): TemplateResult {
    let bridge: AnyBridge | undefined;
    let unsupported: OledError | undefined;
    try {
      bridge = BRIDGES[resolveBridge(this.bridge)];
      if (!this.device) requireApi(bridge, this.navigator);
    } catch (error) {
      if (bridge) unsupported = toOledError(error);
    }
    return view({
      state: this.#state,
      errors: this.#errors.all,
      bridge,
      unsupported,
      helping: this.#helping && this.#state !== 'connected',
      label: this.label ?? 'Preview of the OLED panel',
      noPreview: this.noPreview ?? false,
      connect: () => void this.connect(),
      disconnect: () => void this.disconnect(),
    });
  }

  /** Lit updates a moment later, and a script may measure its parent at once. */
  #sizeLayoutBox(): void {
    try {
      const { panel, rotation } = resolvePicture(optionsOf(this, this.#loader.panel));
      const [width, height] = rotation % 180 ? [panel.height, panel.width] : [panel.width, panel.height];
      if (!this.display) this.#layoutBox?.arrange({ width, height, content: resolveLayout(this).content });
    } catch {
      // The update reports a bad option, and a script may still be setting them.
    }
  }

  /** Brings the preview, the content and the connection in line with the properties. */
  #apply(): void {
    if (!this.#inPage || !this.#preview) return;
    const loader = this.#loader;
    loader.load(this.panelSrc || undefined);
    const wanted = !this.#released && Boolean(this.device || this.autoconnect);
    if (!wanted) void this.#holder.close();
    let failure: OledError | undefined;
    try {
      if (!this.panelSrc || loader.panel) this.#applyOptions(optionsOf(this, loader.panel), wanted);
    } catch (error) {
      failure = toOledError(error);
    }
    // Listeners hear of these last, since they may change the element.
    this.#setError('definition', loader.error);
    this.#setError('options', failure);
    this.#displayChanged();
  }

  /** A running panel keeps its old settings whole if the new ones are bad. Without one, the preview shows what it can. */
  #applyOptions(options: DisplayOptions, connects: boolean): void {
    const picture = resolvePicture(options);
    const look = resolveLayout(this);
    const doubt = doubts.get(picture.panel);
    const show = (): void => {
      this.#resend = true;
      this.#preview!.start();
      this.#renderer!.configure(this.source ?? undefined, {
        ...look,
        dither: isBlank(this.dither) ? undefined : picture.dither,
        ...this.#preview!.configure(picture, this.invert ?? false),
      });
    };
    const before = this.display;
    const running = before !== undefined;
    if (!running) show();
    if (connects) this.#holder.open({ ...options, device: this.device, navigator: this.navigator });
    else if (!isBlank(this.bridge)) resolveSettings(options);
    if (running) show();
    if (this.display !== before) this.#noteInDiagnostics(this.warnings);
    this.#setWarnings('options', doubt ? [doubt] : []);
  }

  #displayChanged(): void {
    const { display } = this;
    if (display?.state === 'connected') this.#errors.set('chooser', undefined);
    if (!display?.error) this.#errors.set('connection', undefined);
    else this.#setError('connection', display.error);
    this.#announce();
    this.#setWarnings('driver', this.display?.warnings ?? []);
  }

  #setError(source: ErrorSource, error: OledError | undefined): void {
    if (!this.#errors.set(source, error)) return;
    this.#announce();
    if (error) emit(this, 'oled-error', error);
  }

  #setWarnings(source: WarningSource, warnings: readonly OledWarning[]): void {
    const begun = this.#warnings.set(source, warnings);
    this.#noteInDiagnostics(begun);
    for (const one of begun) emit(this, 'oled-warning', one);
  }

  #noteInDiagnostics(warnings: readonly OledWarning[]): void {
    const { display } = this;
    const own = display?.warnings.map(warningText);
    for (const text of warnings.map(warningText)) if (!own?.includes(text)) display?.note(`warning: ${text}`);
  }

  #announce(): void {
    const blocked = (['options', 'definition', 'chooser'] as const).some((source) => this.#errors.has(source));
    const state = this.#holder.state ?? (blocked ? 'error' : 'idle');
    const changed = state !== this.#state;
    this.#state = state;
    if (this.getAttribute('state') !== state) this.setAttribute('state', state);
    // Asking Lit for an update during one would draw a warning.
    queueMicrotask(() => this.requestUpdate());
    if (changed) emit(this, 'oled-state', state);
    // Content that nobody can see is not followed.
    const seen = !this.noPreview || this.#state === 'connecting' || this.#state === 'connected';
    if (this.#inPage && seen) this.#renderer?.start();
    else this.#renderer?.pause();
  }
}
