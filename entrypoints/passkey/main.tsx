import { PasskeyWindow } from '../../src/ui/passkey/PasskeyWindow.tsx';
import { mount } from '../../src/ui/shared/mount.ts';

mount(<PasskeyWindow requestId={new URLSearchParams(location.search).get('request') ?? ''} />);
