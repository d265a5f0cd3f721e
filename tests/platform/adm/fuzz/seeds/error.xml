<rpc-reply><rpc-error><error-severity>warning</error-severity></rpc-error><results><rpc-error><error-tag>lock-denied</error-tag>
<error-message>held
by somebody</error-message><error-path>/a</error-path><error-info><session-id>4</session-id></error-info></rpc-error></results></rpc-reply>
