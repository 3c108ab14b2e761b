import type { SandboxServer } from './server/index.ts';

interface SecondStep {
  /** What the refusal says of this provider. It is asked anew for each refusal. */
  challenge(): object | Promise<object>;
  accepts(token: string): boolean | Promise<boolean>;
}

/** Makes every account of the sandbox need this provider of two-step login. Returns the way to undo that. */
export function requireSecondStep(server: SandboxServer, provider: string, step: SecondStep): () => void {
  return server.intercept(async ({ path, body }) => {
    if (!path.endsWith('/connect/token') || body.grant_type !== 'password') return;
    if (body.twoFactorProvider === provider) {
      if (await step.accepts(body.twoFactorToken)) return;
      // Vaultwarden's words.
      const message = provider === '7' ? 'Webauthn' : 'Error validating duo authentication';
      return { status: 400, body: { message, errorModel: { message, object: 'error' } } };
    }
    const offered = {
      TwoFactorProviders: [provider],
      TwoFactorProviders2: { [provider]: await step.challenge() },
    };
    return {
      status: 400,
      body: { error: 'invalid_grant', error_description: 'Two factor required.', ...offered },
    };
  });
}
